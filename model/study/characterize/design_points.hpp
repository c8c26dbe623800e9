// The sizes at which each machine is synthesized: some to fit the coefficients, and others to check
// them.
#pragma once

#include <string>
#include <vector>

#include "study/settings.hpp"

namespace cubesim::study {

struct DesignPoint {
  /// A name for its files.
  [[nodiscard]] std::string label() const;
  /// With `more` assignments, such as a trial's.
  [[nodiscard]] Settings settings(const std::string& more = "") const;

  std::string machine;
  std::string assignments;  ///< KEY=VALUE, with blanks between.
  bool held_out = false;    ///< The fit does not see it.
};

/// Of one machine, or of all if the name is empty. Throws InputError for an unknown one.
std::vector<DesignPoint> design_points(const std::string& machine, bool with_held_out);

}  // namespace cubesim::study
