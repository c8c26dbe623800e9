// The solid that a mesh bounds: the union of its parts, less their cavities.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/run_context.hpp"
#include "cube4/host/solid/edges.hpp"
#include "scene/mesh.hpp"

namespace cubesim::cube4 {

/// It refers to a mesh's vertices by number, so it holds for every pose of that mesh.
struct Solid {
  struct Shell {
    bool two_sided = false;
    bool cavity = false;
    std::vector<std::uint32_t> containers;  ///< The shells that it lies wholly inside, in order.

    /// `winding` counts a ray's crossings from the back, less those from the front.
    [[nodiscard]] bool surrounds(int winding) const {
      return two_sided ? winding != 0 : winding % 2 != 0;
    }
  };

  /// Whether a point that just these shells surround is in the solid. It is if one of them is a
  /// part, and holds none of the others.
  [[nodiscard]] bool contains(std::span<const std::uint32_t> around) const;
  /// Three steps at right angles, one of which crosses any gap between parts that touch.
  [[nodiscard]] std::array<glm::dvec3, 3> steps_over_gaps(const Mesh& mesh) const;

  std::vector<Corners> faces;
  std::vector<std::uint32_t> shell_of;  ///< For each face.
  std::vector<Shell> shells;
  double gap = 0;  ///< That rounding may leave between parts, as a share of the longest edge.
};

/// Leaves in `mesh` the solid's surface: without what is buried, and with caps on small holes, of
/// which it warns. A mesh that needs neither stays as it is. Throws InputError if it has no inside.
Solid make_solid(Mesh& mesh, const RunContext& context);

}  // namespace cubesim::cube4
