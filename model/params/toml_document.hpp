// toml++, with errors in our words. Only this layer's sources include it.
#pragma once

#include <toml++/toml.h>

#include <optional>
#include <string>
#include <string_view>

namespace cubesim::params {

/// toml++ limits nested values but not dotted keys, and recurses over those until the stack ends.
std::optional<std::ptrdiff_t> line_of_deep_key(std::string_view document);

/// Throws InputError, which begins with `source` and the line.
toml::table parse_toml(std::string_view document, const std::string& source);

}  // namespace cubesim::params
