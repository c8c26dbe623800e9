#include "io/volumes/numbered_files.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <optional>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::io {
namespace {

constexpr const char* kDigits = "0123456789";

/// What comes before and after the number.
struct Pattern {
  [[nodiscard]] std::optional<std::uint64_t> number_in(std::string_view name) const {
    if (name.size() <= before.size() + after.size() || !name.starts_with(before) ||
        !name.ends_with(after)) {
      return std::nullopt;
    }
    name = name.substr(before.size(), name.size() - before.size() - after.size());
    if (name.find_first_not_of(kDigits) != std::string_view::npos) return std::nullopt;
    return parse_number<std::uint64_t>(name);
  }

  std::string before;
  std::string after;
};

std::optional<Pattern> written_pattern(const std::string& name) {
  const std::size_t mark = name.find_last_of("%*");
  if (mark == std::string::npos) return std::nullopt;
  const std::size_t end = name[mark] == '*' ? mark : name.find_first_not_of(kDigits, mark + 1);
  if (end == std::string::npos || (end != mark && name[end] != 'd')) return std::nullopt;
  return Pattern{name.substr(0, mark), name.substr(end + 1)};
}

/// Around the digits at which two names first differ.
Pattern pattern_between(const std::string& first, const std::string& last) {
  auto start = static_cast<std::size_t>(std::ranges::mismatch(first, last).in1 - first.begin());
  while (start > 0 && std::isdigit(static_cast<unsigned char>(first[start - 1])) != 0) --start;
  const std::size_t end = std::min(first.find_first_not_of(kDigits, start), first.size());
  return {first.substr(0, start), first.substr(end)};
}

class Series {
 public:
  void add(std::uint64_t number, const std::string& name) {
    if (const auto [other, added] = files_.emplace(number, name); !added) {
      throw InputError("{} and {} are both number {} of the series", other->second, name, number);
    }
  }

  [[nodiscard]] std::vector<std::string> names(const RunContext& context) const {
    std::vector<std::string> names;
    std::optional<std::uint64_t> stride;
    bool even = true;
    for (auto file = files_.begin(); file != files_.end(); ++file) {
      names.push_back(file->second);
      if (file == files_.begin()) continue;
      const std::uint64_t gap = file->first - std::prev(file)->first;
      if (gap != stride.value_or(gap) && std::exchange(even, false)) {
        context.warn(fmt::format("{}: the series' numbers are uneven here; is a file missing?",
                                 file->second));
      }
      stride = gap;
    }
    return names;
  }

 private:
  std::map<std::uint64_t, std::string> files_;
};

std::vector<std::string> expand(const std::string& name, const RunContext& context) {
  const std::filesystem::path path = name;
  const std::optional<Pattern> pattern = written_pattern(path.filename().string());
  std::error_code error;
  if (!pattern || std::filesystem::exists(path, error)) return {name};
  const std::filesystem::path folder = path.parent_path();
  Series series;
  for (const auto& entry :
       std::filesystem::directory_iterator(folder.empty() ? "." : folder, error)) {
    const std::filesystem::path file = entry.path().filename();
    if (const auto number = pattern->number_in(file.string()))
      series.add(*number, (folder / file).string());
  }
  std::vector<std::string> names = series.names(context);
  if (names.empty()) {
    throw InputError("{}: {}", name,
                     error ? error.message() : "no file has this name with a number in it");
  }
  return names;
}

}  // namespace

std::vector<std::string> numbered_files(const std::vector<std::string>& names,
                                        const RunContext& context) {
  if (names.size() == 1) return expand(names.front(), context);
  const auto [least, most] = std::ranges::minmax(names);
  const Pattern pattern = pattern_between(least, most);
  // Whatever its locale, a shell orders such names by their digits, as text.
  std::vector<std::string> digits;
  for (const std::string& name : names) {
    if (!pattern.number_in(name)) return names;
    digits.push_back(name.substr(0, name.size() - pattern.after.size()));
  }
  std::vector<std::string> unpunctuated = names;
  for (std::string& name : unpunctuated) {
    std::erase_if(name, [](unsigned char letter) { return std::ispunct(letter) != 0; });
  }
  const auto rises = [](const std::vector<std::string>& list) {
    return std::ranges::adjacent_find(list, std::greater_equal<>()) == list.end();
  };
  if (!rises(names) && !rises(digits) && !rises(unpunctuated)) return names;
  Series series;
  for (const std::string& name : names) series.add(pattern.number_in(name).value_or(0), name);
  return series.names(context);
}

}  // namespace cubesim::io
