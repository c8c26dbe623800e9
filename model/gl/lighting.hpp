// The scene's light, for the paths that have normals.
#pragma once

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <cmath>

#include "scene/lighting.hpp"

namespace cubesim::gl {

/// The normal can have any length, or none.
inline glm::dvec3 lit(const Lighting& light, glm::dvec3 colour, glm::dvec3 normal) {
  const double length = glm::length(normal);
  if (length == 0) return glm::min(colour * (light.ambient + light.diffuse), 1.0);
  const auto cosine = [&](glm::dvec3 with) { return std::abs(glm::dot(normal, with)) / length; };
  return glm::min(colour * (light.ambient + light.diffuse * cosine(light.towards_light)) +
                      light.specular * std::pow(cosine(light.halfway), light.shininess),
                  1.0);
}

}  // namespace cubesim::gl
