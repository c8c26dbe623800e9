// The volume between its voxels, in floating point.
#pragma once

#include <glm/glm.hpp>

#include "scene/volume.hpp"

namespace cubesim::reference {

/// In voxel codes, at a point in voxel indices.
inline double trilinear(const Volume& volume, glm::dvec3 point) {
  constexpr int kMargin = 4;  // Makes truncation a floor for the points just outside.
  const glm::ivec3 corner = glm::ivec3(point + double{kMargin}) - kMargin;
  const glm::dvec3 along = point - glm::dvec3(corner);
  const auto edge = [&](int y, int z) {
    return glm::mix<double>(volume.at(corner.x, y, z), volume.at(corner.x + 1, y, z), along.x);
  };
  const auto face = [&](int z) {
    return glm::mix(edge(corner.y, z), edge(corner.y + 1, z), along.y);
  };
  return glm::mix(face(corner.z), face(corner.z + 1), along.z);
}

/// In voxel codes for each finest spacing.
inline glm::dvec3 gradient_at(const Volume& volume, glm::dvec3 point) {
  glm::dvec3 gradient(0);
  for (int axis = 0; axis < 3; ++axis) {
    glm::dvec3 aside(0);
    aside[axis] = 1;
    gradient[axis] = (trilinear(volume, point + aside) - trilinear(volume, point - aside)) / 2;
  }
  return gradient * (volume.finest_spacing() / volume.spacing);
}

}  // namespace cubesim::reference
