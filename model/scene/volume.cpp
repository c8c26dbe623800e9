#include "scene/volume.hpp"

#include <cmath>

#include "base/error.hpp"
#include "base/memory_limit.hpp"

namespace cubesim {
namespace {

constexpr std::int64_t kMaxVoxels = std::int64_t{1} << 33;

}  // namespace

ValueRange ValueRange::covering(double min, double max) {
  if (min < max) return {min, max};
  return min > 0 ? ValueRange{0, max} : ValueRange{min, min + std::max(1.0, std::abs(min))};
}

void check_volume_size(const std::array<std::int64_t, 3>& size) {
  const auto [shortest, longest] = std::ranges::minmax(size);
  if (shortest < 1) {
    throw InputError("a size of {} x {} x {} holds no voxels", size[0], size[1], size[2]);
  }
  if (longest > kMaxVolumeSide || size[0] * size[1] * size[2] > kMaxVoxels) {
    throw InputError(
        "a size of {} x {} x {} is too large: the limits are {} voxels a side and 2048^3 in all",
        size[0], size[1], size[2], kMaxVolumeSide);
  }
}

std::size_t count_voxels(glm::ivec3 size, std::size_t bytes_each) {
  check_volume_size({size.x, size.y, size.z});
  const std::size_t count = static_cast<std::size_t>(size.x) * size.y * size.z;
  require_memory(static_cast<double>(count * bytes_each), "the volume");
  return count;
}

Volume::Volume(glm::ivec3 voxels_a_side, glm::dvec3 voxel_spacing, ValueRange values)
    : size(voxels_a_side),
      spacing(voxel_spacing),
      range(values),
      voxels(count_voxels(size, sizeof(Voxel))) {}

Volume Volume::outline(glm::ivec3 voxels_a_side, glm::dvec3 voxel_spacing) {
  check_volume_size({voxels_a_side.x, voxels_a_side.y, voxels_a_side.z});
  Volume volume(glm::ivec3(1), voxel_spacing);
  volume.size = voxels_a_side;
  volume.voxels = {};
  return volume;
}

}  // namespace cubesim
