#include "io/volumes/header_text.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <fstream>
#include <iomanip>
#include <sstream>
#include <utility>

#include "base/text.hpp"
#include "io/input_file.hpp"

namespace cubesim::io {
namespace {

template <class Number>
std::vector<Number> numbers_in(const std::string& name, const std::string& text,
                               std::size_t count) {
  std::vector<Number> numbers;
  for (const std::string& word : words_in(text)) {
    numbers.push_back(number_in<Number>(name, word));
    if (!std::isfinite(static_cast<double>(numbers.back()))) {
      throw InputError("{}: '{}' is not a finite number", name, word);
    }
  }
  if (numbers.size() != count) {
    throw InputError("{} has {} values, and needs {}", name, numbers.size(), count);
  }
  return numbers;
}

}  // namespace

std::unique_ptr<std::istream> open_text(const std::filesystem::path& path) {
  if (is_wide_text(read_start(path, 4)))
    return std::make_unique<std::istringstream>(read_text(path, kMaxTextBytes));
  return std::make_unique<std::ifstream>(path, std::ios::binary);
}

std::string text_from(const std::filesystem::path& path, std::uint64_t position) {
  if (is_wide_text(read_start(path, 4))) {
    std::string text = read_text(path, kMaxTextBytes);
    return std::move(text.erase(0, std::min<std::uint64_t>(position, text.size())));
  }
  std::string bytes = read_whole(path, kMaxTextBytes);
  return decode_text(std::move(bytes.erase(0, std::min<std::uint64_t>(position, bytes.size()))));
}

HeaderLines::HeaderLines(const std::filesystem::path& path)
    : wide_(is_wide_text(read_start(path, 4))), text_(open_text(path)) {
  if (read_start(path, kByteOrderMark.size()) == kByteOrderMark) seek(kByteOrderMark.size());
}

int HeaderLines::take() {
  const int letter = text_->rdbuf()->sbumpc();
  if (letter != EOF) ++at_;
  return letter;
}

void HeaderLines::seek(std::uint64_t position) {
  at_ = position;
  if (!text_->seekg(static_cast<std::streamoff>(position)))
    throw InputError("truncated: it ends before byte {}", position);
}

std::optional<std::string> HeaderLines::next() {
  int letter = take();
  if (letter == EOF) return std::nullopt;
  for (std::string line;; letter = take()) {
    if (++line_bytes_ > kMaxHeaderBytes) throw InputError("its header does not end within 4 MiB");
    if (letter == '\r' && text_->rdbuf()->sgetc() == '\n') take();
    if (letter == EOF || letter == '\r' || letter == '\n') return line;
    line += static_cast<char>(letter);
  }
}

int HeaderLines::next_byte() {
  const int byte = take();
  if (byte == EOF) throw InputError("truncated: it ends within an array");
  return byte;
}

std::string HeaderLines::peek_word() {
  std::string word;
  *text_ >> std::setw(32) >> word;
  text_->clear();
  seek(at_);
  return lower_case(word);
}

bool HeaderLines::skip_words(std::uint64_t count) {
  for (bool in_word = false; count > 0;) {
    const int letter = take();
    const bool blank = letter == EOF || std::isspace(letter) != 0;
    if (std::exchange(in_word, !blank) && blank) --count;
    if (letter == EOF) break;
  }
  return count == 0;
}

std::optional<std::string> HeaderLines::next_filled() {
  while (const std::optional<std::string> line = next()) {
    if (!trim(*line).empty()) return std::string(trim(*line));
  }
  return std::nullopt;
}

std::uint64_t HeaderLines::offset() const {
  if (wide_) throw InputError("it has been saved as UTF-16 text, which ruins binary samples");
  return at_;
}

void HeaderFields::add(const std::string& name, const std::string& value) {
  const auto [field, is_new] = values_.try_emplace(lower_case(trim(name)), trim(value));
  if (!is_new && field->second != trim(value)) {
    throw InputError("{} is given twice, as '{}' and as '{}'", trim(name), field->second,
                     trim(value));
  }
}

bool HeaderFields::has(const std::string& name) const {
  return values_.contains(lower_case(name));
}

std::string HeaderFields::either(std::initializer_list<const char*> names) const {
  const auto* found = std::ranges::find_if(names, [&](const char* name) { return has(name); });
  return found == names.end() ? *names.begin() : *found;
}

const std::string& HeaderFields::text(const std::string& name) const {
  if (!has(name)) throw InputError("its header has no {}", name);
  return values_.at(lower_case(name));
}

bool HeaderFields::flag(const std::string& name, bool otherwise) const {
  if (!has(name)) return otherwise;
  return choice<bool>(name, {{"true", true}, {"1", true}, {"false", false}, {"0", false}});
}

std::int64_t HeaderFields::integer(const std::string& name, std::int64_t otherwise) const {
  return has(name) ? integers(name, 1).front() : otherwise;
}

double HeaderFields::number(const std::string& name, double otherwise) const {
  return has(name) ? numbers(name, 1).front() : otherwise;
}

glm::dvec3 HeaderFields::vector(const std::string& name, double otherwise) const {
  if (!has(name)) return glm::dvec3(otherwise);
  const std::vector<double> xyz = numbers(name, 3);
  return {xyz[0], xyz[1], xyz[2]};
}

std::vector<std::int64_t> HeaderFields::integers(const std::string& name, std::size_t count) const {
  return numbers_in<std::int64_t>(name, text(name), count);
}

std::vector<double> HeaderFields::numbers(const std::string& name, std::size_t count) const {
  return numbers_in<double>(name, text(name), count);
}

std::string HeaderFields::one_of(const std::string& name,
                                 const std::vector<std::string>& known) const {
  std::string value = lower_case(text(name));
  if (std::ranges::find(known, value) != known.end()) return value;
  throw InputError("{} is '{}', and can be: {}", name, text(name), fmt::join(known, ", "));
}

std::vector<std::string> words_in(std::string_view text) {
  std::vector<std::string> words = split(text, " \t");
  std::erase(words, "");
  return words;
}

}  // namespace cubesim::io
