// Between a view's angles, in degrees, and its directions. With both angles at 0 the view is along
// +z, with x to the right and y down.
#pragma once

#include <cmath>
#include <glm/trigonometric.hpp>
#include <glm/vec3.hpp>

namespace cubesim {

inline glm::dvec3 view_forward(double azimuth, double elevation) {
  const double turn = glm::radians(azimuth);
  const double tilt = glm::radians(elevation);
  return {std::sin(turn) * std::cos(tilt), std::sin(tilt), std::cos(turn) * std::cos(tilt)};
}

/// The picture's right before any roll.
inline glm::dvec3 view_level_right(double azimuth) {
  const double turn = glm::radians(azimuth);
  return {std::cos(turn), 0, -std::sin(turn)};
}

// `forward` can have any length.
inline double azimuth_of(glm::dvec3 forward) {
  return glm::degrees(std::atan2(forward.x, forward.z));
}
inline double elevation_of(glm::dvec3 forward) {
  return glm::degrees(std::atan2(forward.y, std::hypot(forward.x, forward.z)));
}

}  // namespace cubesim
