// A box and its planes, as the scanner and the distance units take them.
#pragma once

#include "cube4/datapath/items.hpp"

namespace cubesim::cube4 {

/// The box widened to whole beams of `lanes` voxels, and the steps for scanning it.
void align_to_beams(const TriangleSetup& setup, int lanes, ScanBox& box, PlaneSteps& planes);

}  // namespace cubesim::cube4
