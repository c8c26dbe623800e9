// Finds which of a mesh's shells are cavities, and which facets are buried in other parts.
#pragma once

#include <array>
#include <vector>

#include "cube4/host/solid/facets.hpp"
#include "cube4/host/solid/solid.hpp"

namespace cubesim::cube4 {

/// The most of a surface that may be holes, if it is to count as closed.
inline constexpr double kMostOpenShare = 0.05;

/// What of a mesh's shells is the surface of their union.
struct Boundary {
  Solid solid;                  ///< With its shells alone.
  std::vector<Corners> whole;   ///< Triangles that stay as they are,
  std::vector<Triangle> parts;  ///< and what is left of others.
  bool buries = false;          ///< Whether any of the mesh's own triangles lost a part.
  double area = 0;
  double sheet_area = 0;  ///< With the outside on both sides.
  glm::dvec3 sheet_point{0};
  std::vector<double> hole_areas;  ///< Of the caps that can be seen.
};

/// `lines` are the mesh's triangles that have no area. Parts less than `gap` apart count as
/// touching.
Boundary find_boundary(const Shells& shells, const std::vector<Triangle>& lines, double gap,
                       int threads);

/// Three steps at right angles that cross a gap. Their directions are none that a drawing is likely
/// to have.
std::array<glm::dvec3, 3> steps_over(double gap);

}  // namespace cubesim::cube4
