// The geometry that a header states, and the units that it is in.
#pragma once

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>

#include <array>
#include <string>
#include <vector>

#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

struct StatedGrid {
  /// Gives `file` its spacing and its placement, which is returned.
  Placement& apply(VolumeFile& file) const;

  glm::dvec3 spacing{0};  ///< Negative against the axis's direction, and 0 if it is not stated.
  glm::dvec3 origin{0};
  glm::dmat3 directions{1};
  std::string space{};
};

/// The factors that bring lengths in these units to the first of them. An empty name is no unit.
/// Units that differ, and cannot be converted, get a warning.
glm::dvec3 unit_factors(const std::array<std::string, 3>& units,
                        std::vector<std::string>& warnings);

}  // namespace cubesim::io
