#include "io/volumes/nrrd_header.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "io/volumes/data_files.hpp"

namespace cubesim::io {
namespace {

std::int64_t byte_skip(const std::string& field, const std::string& word) {
  const auto skip = number_in<std::int64_t>(field, word);
  if (skip < -1)
    throw InputError("{}: the byte skip of {} is invalid; it is -1 or more", field, skip);
  return skip;
}

/// teem would take the digits before a comma, and ignore the rest.
void check_numbers(const std::string& field, const std::string& value, const std::string& line) {
  const std::string name = "'" + line + "'";
  for (const std::string& word : words_in(value)) {
    if (field == "byteskip") {
      byte_skip(name, word);
    } else if (field == "sizes" || field == "dimension" || field == "lineskip") {
      number_in<std::int64_t>(name, word);
    } else if (field == "spacings" || field == "axismins" || field == "axismaxs") {
      number_in<double>(name, word);
    }
  }
}

/// One name, a pattern with its first, last and step, or a list on the lines that follow.
void add_data_files(NrrdHeader& header, const std::string& value, HeaderLines& lines,
                    const std::filesystem::path& path) {
  const std::vector<std::string> words = words_in(value);
  const std::string name = "'data file: " + value + "'";
  const auto number = [&](const std::string& word) { return number_in<std::int64_t>(name, word); };
  if (words.empty() || !header.data_files.empty()) throw InputError("it needs one data file field");
  if (words[0] == "LIST" || words[0] == "SKIPLIST") {
    while (const std::optional<std::string> line = lines.next_filled()) {
      const std::string skip = words[0] == "LIST" ? "" : words_in(*line).at(0);
      if (!skip.empty()) header.skips.push_back(byte_skip(name, skip));
      header.data_files.push_back(file_beside(path, std::string(trim(line->substr(skip.size())))));
    }
    if (header.data_files.empty()) throw InputError("its list of data files is empty");
  } else if (words.size() >= 4 && words[0].find('%') != std::string::npos) {
    header.data_files =
        numbered_beside(path, words[0], number(words[1]), number(words[2]), number(words[3]));
  } else {
    header.data_files = {file_beside(path, value)};
  }
}

}  // namespace

NrrdHeader read_nrrd_header(HeaderLines& lines, const std::filesystem::path& path) {
  NrrdHeader header{lines.next_filled().value_or("") + "\n", {}, {}};
  if (!header.fields.starts_with("NRRD")) {
    throw InputError("not a NRRD file: it does not start with NRRD");
  }
  // In a file that holds its own data an empty line ends the header. Elsewhere it means nothing.
  const bool may_hold_data = lower_case(path.extension().string()) != ".nhdr";
  while (const std::optional<std::string> untrimmed = lines.next()) {
    if (untrimmed->empty() && may_hold_data) break;
    const std::string line(trim(*untrimmed));
    if (line.find('\0') != std::string::npos) throw InputError("its header runs into binary data");
    if (line.empty() || line.starts_with('#') || line.ends_with(':')) continue;
    const std::size_t colon = std::min(line.find(": "), line.size());
    std::string field = lower_case(line.substr(0, colon));
    std::erase(field, ' ');
    const std::string value(trim(line.substr(std::min(colon + 2, line.size()))));
    check_numbers(field, value, line);
    if (field == "datafile") {
      add_data_files(header, value, lines, path);
    } else {
      header.fields += line + "\n";
    }
  }
  return header;
}

}  // namespace cubesim::io
