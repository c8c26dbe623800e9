// A picture with its place in object space and its depths.
#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <cstdint>
#include <vector>

#include "inventor/volume_kit.hpp"

namespace cubesim::inventor {

struct Square {
  Picture picture;
  glm::dvec3 right{};  ///< This and `up` are whole sides. The square is centred on the origin.
  glm::dvec3 up{};
  glm::dvec3 direction{};
  /// For each pixel, where its ray has gathered none, a third, two thirds and all of its colour.
  /// They run along `direction`, from -reach at 0 to reach at 65535.
  std::vector<std::uint16_t> depths;
  double reach = 0;
  /// The corners of the part that is not empty, as multiples of `right` and `up`.
  glm::dvec2 low{0.5};
  glm::dvec2 high{-0.5};
};

}  // namespace cubesim::inventor
