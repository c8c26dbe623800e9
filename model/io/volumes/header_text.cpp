#include "io/volumes/header_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "io/input_file.hpp"

namespace cubesim::io {
namespace {

constexpr std::size_t kMaxHeaderBytes = std::size_t{4} << 20;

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

HeaderLines::HeaderLines(const std::filesystem::path& path)
    : path_(path),
      wide_(is_wide_text(read_start(path, 4))),
      text_(wide_ ? read_text(path, kMaxTextBytes) : read_start(path, kMaxHeaderBytes)) {
  if (text_.starts_with(kByteOrderMark)) at_ = kByteOrderMark.size();
}

std::optional<std::string> HeaderLines::next() {
  const std::size_t end = std::min(text_.find_first_of("\r\n", at_), text_.size());
  if (end >= kMaxHeaderBytes) throw InputError("its header does not end within 4 MiB");
  if (at_ == text_.size()) return std::nullopt;
  const std::size_t line_end = text_.compare(end, 2, "\r\n") == 0 ? 2 : 1;
  const std::size_t start = std::exchange(at_, std::min(end + line_end, text_.size()));
  return text_.substr(start, end - start);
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

std::string HeaderLines::rest() const {
  return wide_ ? text_.substr(at_) : decode_text(read_whole(path_, kMaxTextBytes).erase(0, at_));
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
