// Where the voxels go for a mesh, or the mesh for a scan's voxels.
#pragma once

#include "scene/density_volume.hpp"
#include "scene/mesh.hpp"

namespace cubesim::cube4 {

struct Grid {
  glm::ivec3 size;
  Placement placement;
};

/// Cubic voxels, `size` along the longest axis, with the bounds in the middle and `reach` voxels
/// from the outermost centres. Throws InputError if that leaves no room.
Grid grid_around(const Bounds& bounds, int size, double reach);

/// Likewise with voxels of this size, and as many as that takes. Throws InputError if those are too
/// many.
Grid grid_of_pitch(const Bounds& bounds, double pitch, double reach);

/// Scales and moves the mesh into the middle of the scan, along the scan's own axes.
void fit_into(Mesh& mesh, const DensityVolume& scan, double reach);

/// Throws InputError, naming the option, if the bounds lie wholly outside the scan.
void require_overlap(const Bounds& bounds, const DensityVolume& scan, double reach,
                     const char* option);

}  // namespace cubesim::cube4
