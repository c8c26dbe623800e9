// Turns the voxelized surface of a solid into the solid.
//
// A ray along x counts its crossings of each shell, and so knows which shells surround each voxel.
// The test is in exact integers, as if each ray were moved by an infinitesimal step: a ray through
// an edge or a vertex crosses one triangle there.
#pragma once

#include "cube4/host/solid/solid.hpp"
#include "scene/density_volume.hpp"
#include "scene/mesh.hpp"

namespace cubesim::cube4 {

/// `mesh` is what make_solid() left, in any pose. The volume must hold its surface, through a
/// filter of half the solid's width.
void fill_solid(const Solid& solid, const Mesh& mesh, DensityVolume& volume, int threads);

/// For a closed mesh as it is: a voxel is inside if its ray has crossed it an odd number of times.
void fill_solid(const Mesh& mesh, DensityVolume& volume, int threads);

}  // namespace cubesim::cube4
