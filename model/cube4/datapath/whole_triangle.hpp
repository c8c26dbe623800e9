// All stages at once for the functional engine, which visits only the tiles that can be in reach.
#pragma once

#include "base/span.hpp"
#include "cube4/counts.hpp"
#include "cube4/host/triangle_setup.hpp"

namespace cubesim::cube4 {

/// Touches no voxel outside `slices`. Adds to the counts of regions and of voxels written.
void voxelize_triangle(const TriangleSetup& setup, const Filter& filter, Span slices,
                       DensityVolume& volume, VoxelCounts& counts);

}  // namespace cubesim::cube4
