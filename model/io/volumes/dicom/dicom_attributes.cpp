#include "io/volumes/dicom/dicom_attributes.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::io::dicom {

std::vector<Attributes> Attributes::parse(std::string_view text) {
  const auto next = [&] {
    const std::string_view field = text.substr(0, text.find('\0'));
    text.remove_prefix(std::min(field.size() + 1, text.size()));
    return field;
  };
  std::vector<Attributes> sets(1);
  while (!text.empty()) {
    const std::uint32_t code = parse_number<std::uint32_t>(next()).value_or(0);
    if (code == kNextFrame.code) sets.emplace_back();
    sets.back().values_.try_emplace(code, next());
  }
  return sets;
}

std::string_view Attributes::text(const Tag& tag) const {
  if (const auto found = values_.find(tag.code); found != values_.end()) return found->second;
  return file_ == nullptr ? std::string_view() : file_->text(tag);
}

bool Attributes::lists(const Tag& tag, std::string_view word) const {
  return std::ranges::count(split(text(tag), "\\"), word) > 0;
}

std::vector<double> Attributes::numbers(const Tag& tag, std::size_t least) const {
  constexpr double kLargest = 1e100;
  std::vector<double> values;
  for (const std::string& word : split(text(tag), "\\")) {
    if (word.empty()) continue;
    values.push_back(parse_number<double>(word).value_or(NAN));
    if (std::abs(values.back()) < kLargest) continue;
    throw InputError(
        "{}: '{}' is not a usable number{}", tag.name, valid_utf8(word),
        word.find(',') == std::string::npos ? "" : "; decimals take a point, not a comma");
  }
  if (!values.empty() && values.size() < least)
    throw InputError("{} has {} numbers, and needs {}", tag.name, values.size(), least);
  return values;
}

double Attributes::number(const Tag& tag, double otherwise) const {
  const std::vector<double> values = numbers(tag);
  return values.empty() ? otherwise : values.front();
}

std::optional<double> Attributes::hint(const Tag& tag) const {
  const auto value = parse_number<double>(replace_all(std::string(text(tag)), ",", "."));
  return value && std::isfinite(*value) ? value : std::nullopt;
}

}  // namespace cubesim::io::dicom
