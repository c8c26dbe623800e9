// A parameter's value, as it travels between TOML, the command line and the table.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace cubesim::params {

using List = std::vector<double>;
using Points = std::vector<List>;
using Value = std::variant<bool, std::int64_t, double, std::string, List, Points>;

/// The value in TOML syntax. Reading it back gives the same bits.
std::string to_toml(const Value& value);

}  // namespace cubesim::params
