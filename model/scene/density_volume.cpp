#include "scene/density_volume.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace cubesim {
namespace {

constexpr int kCodesALevel = kMaxVoxel / kMaxDensity;

}  // namespace

DensityVolume::DensityVolume(glm::ivec3 voxels_a_side, Placement where)
    : size(voxels_a_side), placement(std::move(where)), voxels(count_voxels(size, 1)) {}

DensityVolume::DensityVolume(const Volume& volume)
    : DensityVolume(volume.size, Placement::upright(glm::dvec3(0), volume.spacing)) {
  std::ranges::transform(volume.voxels.span(), voxels.data(),
                         [](Voxel voxel) { return (voxel + kCodesALevel / 2) / kCodesALevel; });
}

DensityVolume DensityVolume::copy() const {
  DensityVolume twin(size, placement);
  std::ranges::copy(voxels.span(), twin.voxels.data());
  return twin;
}

Volume DensityVolume::to_volume(int shrink) const {
  Volume volume((size + shrink - 1) / shrink, placement.spacing() * static_cast<double>(shrink),
                {0, kMaxDensity});
  for (int z = 0; z < size.z; ++z) {
    for (int y = 0; y < size.y; ++y) {
      const std::uint8_t* from = &voxels[index(0, y, z)];
      Voxel* to = &volume.voxels[volume.index(0, y / shrink, z / shrink)];
      for (int x = 0; x < size.x; ++to) {
        for (const int end = std::min(x + shrink, size.x); x < end; ++x) *to += from[x];
      }
    }
  }
  const int cell_bits = 3 * std::countr_zero(static_cast<unsigned>(shrink));
  for (Voxel& sum : volume.voxels.span()) sum = static_cast<Voxel>(sum * kCodesALevel >> cell_bits);
  return volume;
}

}  // namespace cubesim
