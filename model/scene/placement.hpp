// Where a grid of voxels lies in space.
#pragma once

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>

#include <string>

namespace cubesim {

/// Voxel `index` has its centre at origin + axes × index.
struct Placement {
  static Placement upright(glm::dvec3 origin, glm::dvec3 spacing);

  /// Whether the axes are finite and span space.
  [[nodiscard]] bool usable() const;
  [[nodiscard]] glm::dvec3 spacing() const;
  /// The length that a filter's width is given in.
  [[nodiscard]] double finest_spacing() const;
  /// How far along each index a ball reaches whose radius is so many finest spacings.
  [[nodiscard]] glm::dvec3 voxels_within(double radius) const;

  glm::dvec3 origin;
  glm::dmat3 axes;
  std::string space;  ///< NRRD's name for the coordinates, if they have one.
};

}  // namespace cubesim
