// What the voxelizer makes: 8-bit densities, x fastest, placed in the mesh's coordinates.
#pragma once

#include <glm/vec3.hpp>

#include <cstdint>

#include "base/buffer.hpp"
#include "scene/placement.hpp"
#include "scene/volume.hpp"

namespace cubesim {

inline constexpr int kMaxDensity = 255;

struct DensityVolume {
  /// Every voxel starts at 0.
  DensityVolume(glm::ivec3 voxels_a_side, Placement where);
  /// Rounds to eight bits.
  explicit DensityVolume(const Volume& volume);

  [[nodiscard]] DensityVolume copy() const;
  /// For rendering. Each voxel is the mean of `shrink` cubed, where that is 1, 2 or 4.
  [[nodiscard]] Volume to_volume(int shrink) const;

  [[nodiscard]] std::size_t index(int x, int y, int z) const {
    return (static_cast<std::size_t>(z) * size.y + y) * size.x + x;
  }

  glm::ivec3 size;
  Placement placement;
  Buffer<std::uint8_t> voxels;
};

}  // namespace cubesim
