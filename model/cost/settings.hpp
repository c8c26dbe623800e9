// What a run's area and energy depend on, beyond the machine's own parameters.
#pragma once

#include <optional>
#include <string>

#include "params/table.hpp"

namespace cubesim::cost {

struct Settings {
  std::optional<int> side;   ///< chip.side.
  std::string coefficients;  ///< A file's name, and empty for those that we ship.
  std::optional<double> activity;
  std::optional<double> visible;

  [[nodiscard]] bool wanted() const { return coefficients != "none"; }

  void bind(params::Table& table);
};

}  // namespace cubesim::cost
