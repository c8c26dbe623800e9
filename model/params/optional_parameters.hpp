// Kinds of parameter that read "auto" while their field is empty, for a layer to add to its table.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "params/table.hpp"

namespace cubesim::params {

Parameter auto_triple(Table::Text key, std::optional<std::array<double, 3>>& field, Range range,
                      Table::Text unit, Table::Text meaning);
/// Two numbers, the lower first.
Parameter auto_interval(Table::Text key, std::optional<Range>& field, Table::Text unit,
                        Table::Text meaning);
/// Picks one of the things in a file: by its name, or by its number from 0, in digits.
Parameter auto_selector(Table::Text key, std::optional<std::string>& field, Table::Text meaning);

}  // namespace cubesim::params
