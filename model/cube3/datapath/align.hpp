// The Fast Bus's arithmetic: a shear in a parallel view, de-fanning in perspective.
#pragma once

#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"

namespace cubesim::cube3 {

/// A shear only renumbers the lanes. De-fanning drops the voxels that lie between rays, and
/// writes the rest to `scratch`, which needs room for the beam and one vector more.
AlignedBeam align(const Pass& pass, const Beam& beam, Voxel* scratch);

}  // namespace cubesim::cube3
