// Cuts a triangle along the lines where others cross or touch it, so that each facet lies wholly
// inside or outside every shell.
#pragma once

#include <vector>

#include "cube4/host/solid/shells.hpp"
#include "cube4/host/solid/triangle_tree.hpp"

namespace cubesim::cube4 {

/// A convex part of a triangle.
struct Facet {
  std::vector<glm::dvec3> corners;

  [[nodiscard]] double area() const;
  [[nodiscard]] double perimeter() const;
  /// A point well inside, and off the facet's lines of symmetry.
  [[nodiscard]] glm::dvec3 inner_point() const;
};

/// Whether a triangle of a mesh of size 1 is too narrow to have a plane.
bool is_line(const Triangle& triangle);
/// False if the triangles are certainly more than `gap` apart. The first must not be a line.
bool may_touch(const Triangle& first, const Triangle& second, double gap);

/// Empty if nothing comes within `gap` of the triangle but its own neighbours. It must not be a
/// line.
std::vector<Facet> cut_into_facets(const Shells& shells, const TriangleTree& tree,
                                   std::uint32_t face, double gap);

}  // namespace cubesim::cube4
