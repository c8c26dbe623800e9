#include "scene/density_volume.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include <cmath>
#include <utility>

namespace cubesim {
namespace {

constexpr int kCodesALevel = kMaxVoxel / kMaxDensity;

}  // namespace

Placement Placement::upright(glm::dvec3 origin, glm::dvec3 spacing) {
  return {origin, glm::dmat3(spacing.x, 0, 0, 0, spacing.y, 0, 0, 0, spacing.z), ""};
}

bool Placement::usable() const {
  const glm::dvec3 lengths = spacing();
  return std::isfinite(origin.x + origin.y + origin.z) &&
         std::abs(glm::determinant(axes)) > 0.01 * lengths.x * lengths.y * lengths.z;
}

glm::dvec3 Placement::spacing() const {
  return {glm::length(axes[0]), glm::length(axes[1]), glm::length(axes[2])};
}

glm::dvec3 Placement::voxels_within(double units) const {
  const glm::dmat3 rows = glm::transpose(glm::inverse(axes * (1 / unit())));
  return units * glm::dvec3(glm::length(rows[0]), glm::length(rows[1]), glm::length(rows[2]));
}

double Placement::unit() const {
  const glm::dvec3 lengths = spacing();
  return std::min({lengths.x, lengths.y, lengths.z});
}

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
  const int weight = kCodesALevel / (shrink * shrink * shrink);
  for (int z = 0; z < size.z; ++z) {
    for (int y = 0; y < size.y; ++y) {
      const std::uint8_t* from = &voxels[index(0, y, z)];
      Voxel* to = &volume.voxels[volume.index(0, y / shrink, z / shrink)];
      for (int x = 0; x < size.x; ++to) {
        for (const int end = std::min(x + shrink, size.x); x < end; ++x) *to += from[x] * weight;
      }
    }
  }
  return volume;
}

}  // namespace cubesim
