// A volume as the machines hold it: 16-bit voxels, x fastest.
#pragma once

#include <glm/vec3.hpp>

#include <array>
#include <cstdint>

#include "base/buffer.hpp"

namespace cubesim {

using Voxel = std::uint16_t;
inline constexpr int kMaxVoxel = 65535;
inline constexpr int kMaxVolumeSide = 16384;

/// The values, in the file's own units, that voxels 0 and kMaxVoxel stand for.
struct ValueRange {
  double low = 0;
  double high = kMaxVoxel;

  /// A range for data from `min` to `max`. A positive constant is full and any other empty.
  static ValueRange covering(double min, double max);

  [[nodiscard]] double per_voxel() const { return (high - low) / kMaxVoxel; }
  [[nodiscard]] double value_of(double voxel) const { return low + voxel * per_voxel(); }
  [[nodiscard]] double voxel_of(double value) const { return (value - low) / per_voxel(); }
};

/// Throws InputError if a volume of this size is empty or too large. Takes what a header may say.
void check_volume_size(const std::array<std::int64_t, 3>& size);

/// The voxels of a checked size. Throws InputError if they would not fit in memory.
std::size_t count_voxels(glm::ivec3 size, std::size_t bytes_each);

struct Volume {
  /// Every voxel starts at 0.
  explicit Volume(glm::ivec3 voxels_a_side, glm::dvec3 voxel_spacing = glm::dvec3(1),
                  ValueRange values = {});
  /// A size and a spacing with no voxels. A machine takes its cycles over one, and draws nothing.
  static Volume outline(glm::ivec3 voxels_a_side, glm::dvec3 voxel_spacing = glm::dvec3(1));

  [[nodiscard]] bool has_voxels() const { return voxels.size() > 0; }

  [[nodiscard]] std::size_t index(int x, int y, int z) const {
    return (static_cast<std::size_t>(z) * size.y + y) * size.x + x;
  }
  /// Voxels outside the volume are empty.
  [[nodiscard]] Voxel at(int x, int y, int z) const {
    const bool inside = x >= 0 && y >= 0 && z >= 0 && x < size.x && y < size.y && z < size.z;
    return inside ? voxels[index(x, y, z)] : Voxel{0};
  }
  [[nodiscard]] int longest_side() const { return std::max({size.x, size.y, size.z}); }
  /// The length that opacities and gradients refer to.
  [[nodiscard]] double finest_spacing() const {
    return std::min({spacing.x, spacing.y, spacing.z});
  }

  glm::ivec3 size;
  glm::dvec3 spacing;
  ValueRange range;
  Buffer<Voxel> voxels;
};

inline glm::dvec3 to_vector(const std::array<double, 3>& xyz) {
  return {xyz[0], xyz[1], xyz[2]};
}

}  // namespace cubesim
