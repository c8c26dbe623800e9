// toml++, with errors in our words. Only this layer's sources include it.
#pragma once

#include <toml++/toml.h>

#include <string>
#include <string_view>

namespace cubesim::params {

/// Throws InputError, which begins with `source` and the line.
toml::table parse_toml(std::string_view document, const std::string& source);

}  // namespace cubesim::params
