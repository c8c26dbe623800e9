// What the voxelizer makes: 8-bit densities, x fastest, placed in the mesh's coordinates.
#pragma once

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>

#include <cstdint>
#include <string>

#include "base/buffer.hpp"
#include "scene/volume.hpp"

namespace cubesim {

inline constexpr int kMaxDensity = 255;

/// Voxel `index` has its centre at origin + axes × index.
struct Placement {
  static Placement upright(glm::dvec3 origin, glm::dvec3 spacing);

  /// Whether the axes are finite and span space.
  [[nodiscard]] bool usable() const;
  [[nodiscard]] glm::dvec3 spacing() const;
  /// The length that a filter's width is given in: the finest spacing.
  [[nodiscard]] double unit() const;
  /// How far along each index a ball reaches whose radius is so many units.
  [[nodiscard]] glm::dvec3 voxels_within(double units) const;

  glm::dvec3 origin;
  glm::dmat3 axes;
  std::string space;  ///< NRRD's name for the coordinates, if they have one.
};

struct DensityVolume {
  /// Every voxel starts at 0.
  DensityVolume(glm::ivec3 voxels_a_side, Placement where);
  /// Keeps the top eight bits.
  explicit DensityVolume(const Volume& volume);

  [[nodiscard]] DensityVolume copy() const;
  /// For rendering. Each voxel is the mean of `shrink` cubed.
  [[nodiscard]] Volume to_volume(int shrink) const;

  [[nodiscard]] std::size_t index(int x, int y, int z) const {
    return (static_cast<std::size_t>(z) * size.y + y) * size.x + x;
  }

  glm::ivec3 size;
  Placement placement;
  Buffer<std::uint8_t> voxels;
};

}  // namespace cubesim
