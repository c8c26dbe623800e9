// Turns the voxelized surface of a closed mesh into a solid.
//
// A voxel is inside if a ray from it along -x crosses the mesh an odd number of times, so a cavity
// stays empty whichever way its faces point. The test is in exact integers, as if each ray were
// moved by an infinitesimal step: a ray through an edge or a vertex crosses one triangle there.
#pragma once

#include "scene/density_volume.hpp"
#include "scene/mesh.hpp"

namespace cubesim::cube4 {

/// The volume must hold the surface, through a filter of half the solid's width.
void fill_solid(const Mesh& mesh, DensityVolume& volume, int threads);

}  // namespace cubesim::cube4
