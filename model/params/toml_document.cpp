#include "params/toml_document.hpp"

#include <algorithm>

#include "base/error.hpp"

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

}  // namespace

// A number has one point, so only a key has many between two separators.
std::optional<std::ptrdiff_t> line_of_deep_key(std::string_view document) {
  int dots = 0;
  for (std::size_t at = 0; at < document.size();) {
    const char letter = document[at];
    if (letter == '\n' || letter == ',') dots = 0;
    if (letter == '.' && ++dots > kDeepest)
      return 1 + std::ranges::count(document.substr(0, at), '\n');
    at = letter == '#'                     ? document.find('\n', at)
         : letter == '"' || letter == '\'' ? after_string(document, at)
                                           : at + 1;
  }
  return std::nullopt;
}

toml::table parse_toml(std::string_view document, const std::string& source) {
  if (const auto line = line_of_deep_key(document)) {
    throw InputError("{}:{}: a key nests deeper than {} levels", source, *line, kDeepest);
  }
  try {
    return toml::parse(document);
  } catch (const toml::parse_error& error) {
    const bool comma = error.description().find("saw ','") != std::string_view::npos;
    throw InputError("{}:{}: not valid TOML: {}{}", source, error.source().begin.line,
                     error.description(), comma ? "; decimals take a point, not a comma" : "");
  }
}

}  // namespace cubesim::params
