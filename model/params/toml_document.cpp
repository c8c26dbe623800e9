#include "params/toml_document.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace cubesim::params {
namespace {

constexpr int kDeepest = 32;

/// toml++ limits nested values but not dotted keys, and recurses over those until the stack ends.
/// A number has one point, so only a key has many between two separators.
void refuse_deep_keys(std::string_view document, const std::string& source) {
  int line = 1;
  int dots = 0;
  bool comment = false;
  bool quoted = false;
  for (const char letter : document) {
    quoted = letter != '\n' && (quoted || (!comment && (letter == '"' || letter == '\'')));
    comment = letter != '\n' && (comment || (!quoted && letter == '#'));
    line += letter == '\n' ? 1 : 0;
    dots = letter == '\n' || (letter == ',' && !quoted)
               ? 0
               : dots + (letter == '.' && !comment ? 1 : 0);
    if (dots > (quoted ? 32 * kDeepest : kDeepest))
      throw InputError("{}:{}: a key nests deeper than {} levels", source, line, kDeepest);
  }
}

}  // namespace

toml::table parse_toml(std::string_view document, const std::string& source) {
  refuse_deep_keys(document, source);
  try {
    return toml::parse(document);
  } catch (const toml::parse_error& error) {
    const bool comma = error.description().find("saw ','") != std::string_view::npos;
    throw InputError("{}:{}: not valid TOML: {}{}", source, error.source().begin.line,
                     error.description(), comma ? "; decimals take a point, not a comma" : "");
  }
}

}  // namespace cubesim::params
