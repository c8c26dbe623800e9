#include "params/toml_document.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::params {
namespace {

constexpr int kDeepest = 32;

/// The place after the string that opens at `at`.
std::size_t after_string(std::string_view document, std::size_t at) {
  const char quote = document[at];
  const bool triple = document.substr(at, 3) == std::string(3, quote);
  const std::string close(triple ? 3 : 1, quote);
  for (at += close.size(); at < document.size(); ++at) {
    if (document.substr(at).starts_with(close)) {
      return triple ? document.find_first_not_of(quote, at) : at + 1;
    }
    if (quote == '"' && document[at] == '\\') ++at;
  }
  return document.size();
}

/// The place after the comment, the string or the character at `at`.
std::size_t after_item(std::string_view document, std::size_t at) {
  const char letter = document[at];
  if (letter == '#') return document.find('\n', at);
  return letter == '"' || letter == '\'' ? after_string(document, at) : at + 1;
}

/// A comment may be in any code page, and the rest must be UTF-8.
std::string with_valid_comments(std::string_view document, const std::string& source) {
  std::string valid = valid_utf8(std::string(document));
  for (std::size_t at = 0; at < document.size();) {
    const std::size_t end = after_item(document, at);
    if (document[at] != '#' &&
        document.substr(at, end - at) != std::string_view(valid).substr(at, end - at)) {
      throw InputError("{}:{}: this line is not UTF-8; save the file as UTF-8", source,
                       1 + std::ranges::count(document.substr(0, at), '\n'));
    }
    at = end;
  }
  return valid;
}

}  // namespace

// A number has one point, so only a key has many between two separators.
std::optional<std::ptrdiff_t> line_of_deep_key(std::string_view document) {
  int dots = 0;
  for (std::size_t at = 0; at < document.size();) {
    const char letter = document[at];
    if (letter == '\n' || letter == ',') dots = 0;
    if (letter == '.' && ++dots > kDeepest)
      return 1 + std::ranges::count(document.substr(0, at), '\n');
    at = after_item(document, at);
  }
  return std::nullopt;
}

toml::table parse_toml(std::string_view document, const std::string& source) {
  if (const auto line = line_of_deep_key(document)) {
    throw InputError("{}:{}: a key nests deeper than {} levels", source, *line, kDeepest);
  }
  try {
    return toml::parse(with_valid_comments(document, source));
  } catch (const toml::parse_error& error) {
    const bool comma = error.description().find("saw ','") != std::string_view::npos;
    throw InputError("{}:{}: not valid TOML: {}{}", source, error.source().begin.line,
                     error.description(), comma ? "; decimals take a point, not a comma" : "");
  }
}

}  // namespace cubesim::params
