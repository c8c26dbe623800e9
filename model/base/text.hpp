// Small helpers for what users type.
#pragma once

#include <charconv>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cubesim {

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);

/// The pieces between any of the `separators`, trimmed. Empty pieces are kept.
std::vector<std::string> split(std::string_view text, std::string_view separators);

std::string replace_all(std::string text, std::string_view from, std::string_view to);

/// With a ? for each byte that is no part of a UTF-8 character.
std::string valid_utf8(std::string text);

/// The candidate that the fewest edits turn `word` into.
std::string nearest(std::string_view word, const std::vector<std::string>& candidates);

/// The number that the whole of `text` spells, under any locale.
template <class T>
std::optional<T> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  T value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace cubesim
