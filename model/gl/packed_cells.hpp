// Marching cubes' cells as they cross the bus: each corner of each triangle is four integers of 24
// bits, which floats hold exactly. They have the cell's place in its brick, its eight voxels as
// bytes, and the corner's number.
//
// A voxel is inside if it is at most the iso-value. On a face with two inside corners on a
// diagonal, each is cut off on its own. Both cells of a face then agree, so there are no holes.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "gl/pipeline/api.hpp"
#include "gl/pipeline/counts.hpp"
#include "scene/scene.hpp"

namespace cubesim::gl {

/// A corner of a triangle: on the edge from a voxel to the next along an axis.
struct EdgePoint {
  [[nodiscard]] glm::dvec3 position() const {
    glm::dvec3 at(voxel);
    at[axis] += along;
    return at;
  }

  glm::ivec3 voxel;
  int axis;
  double along;
};

class PackedCells {
 public:
  /// Whole numbers that span at most 255 keep their steps. Any other range is spread over a byte.
  PackedCells(const Volume& volume, const Box& section, double iso_value);

  /// Gives the cells that the surface meets, in batches, each with the first voxel of its brick.
  void pack(HostWork& work, const std::function<void(glm::ivec3, std::span<const Vertex>)>& send,
            const std::function<void(double)>& progress) const;
  /// What a vertex program works out: the vertex's triangle, with its own corner first. Seen from
  /// the lower values it runs clockwise.
  [[nodiscard]] std::array<EdgePoint, 3> unpack(const Vertex& vertex, glm::ivec3 brick) const;

 private:
  void pack_row(glm::ivec3 brick, glm::ivec3 first, int cells, std::vector<Vertex>& batch) const;

  const Volume& volume_;
  glm::ivec3 first_;
  glm::ivec3 end_;                   ///< After the last cell.
  std::vector<std::uint8_t> bytes_;  ///< For each voxel code.
  double iso_;                       ///< In those bytes.
};

}  // namespace cubesim::gl
