// The yardstick for the voxelizer: each voxel's distance from each triangle, worked out afresh in
// floating point. It has no planes, regions or tables in common with the machine.
#pragma once

#include <cstdint>

#include "scene/density_volume.hpp"
#include "scene/mesh.hpp"

namespace cubesim::reference {

double distance_to_triangle(glm::dvec3 point, const Triangle& triangle);

/// In codes of 255, against the unrounded density, over the voxels where either is above 0.
struct DensityError {
  double worst = 0;
  double sum = 0;
  std::uint64_t voxels = 0;

  void add(const DensityError& more);
};

/// `width` and `thickness` are in voxels. `before` is what the mesh was voxelized into, if
/// anything.
DensityError measure_error(const Mesh& mesh, const DensityVolume& volume,
                           const DensityVolume* before, double width, double thickness,
                           int threads);

}  // namespace cubesim::reference
