// The host's work for each triangle: its box, and its seven planes in fixed point.
#pragma once

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>

#include <array>
#include <cstdint>
#include <vector>

#include "cube4/host/filter.hpp"
#include "rtl/cube4_pkg.hpp"
#include "scene/density_volume.hpp"
#include "scene/mesh.hpp"

namespace cubesim::cube4 {

/// a is the triangle's plane. b, c and d measure along its edges in turn, from the longest, and
/// e, f and g across the same edges, inwards.
enum Plane : std::uint8_t { kA, kB, kC, kD, kE, kF, kG };
using PlaneValues = std::array<std::int32_t, kPlanes>;

struct TriangleSetup {
  /// The distances at a voxel. They wrap around as the hardware's do, and are true in the box.
  [[nodiscard]] std::int32_t distance(int plane, glm::ivec3 voxel) const {
    const glm::uvec3 steps(voxel - low);
    return static_cast<std::int32_t>(start[plane] + steps.x * step[0][plane] +
                                     steps.y * step[1][plane] + steps.z * step[2][plane]);
  }
  [[nodiscard]] std::uint64_t voxels() const {
    const glm::ivec3 size = high - low + 1;
    return std::uint64_t{1} * size.x * size.y * size.z;
  }

  glm::ivec3 low;   ///< The box's first voxel,
  glm::ivec3 high;  ///< and its last.
  PlaneValues start;
  std::array<PlaneValues, 3> step;  ///< For one voxel along x, y and z.
  std::array<std::int32_t, 3> length;
};

/// A mesh in one pose, and the volume that it goes into.
struct Pass {
  const Mesh& mesh;
  DensityVolume& volume;
  const Filter& filter;
  double subdivide;
};

/// Sets up a pass's triangles in order, split where they are too long, and without those that miss
/// the volume.
class TriangleStream {
 public:
  explicit TriangleStream(const Pass& pass) : TriangleStream(pass, {0, pass.volume.size.z}) {}
  /// Only the triangles whose boxes meet these slices.
  TriangleStream(const Pass& pass, Span slices);

  bool next(TriangleSetup& setup);
  [[nodiscard]] double share_done() const {
    return static_cast<double>(next_triangle_) / static_cast<double>(pass_.mesh.triangles.size());
  }

 private:
  [[nodiscard]] Bounds box_of(const Triangle& triangle) const;
  [[nodiscard]] bool overflows(const Bounds& box) const;
  void set_up(const Triangle& triangle, TriangleSetup& setup) const;

  const Pass& pass_;
  Span slices_;
  // Triangles are kept from the volume's origin, in its finest spacing.
  double per_unit_;
  glm::dmat3 axes_;
  glm::dmat3 to_index_;
  glm::dvec3 margin_;
  std::size_t next_triangle_ = 0;
  std::vector<Triangle> pieces_;
};

}  // namespace cubesim::cube4
