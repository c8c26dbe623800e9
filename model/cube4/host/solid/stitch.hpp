// Closes the cracks that are no holes: vertices that were rounded apart, and T-junctions.
#pragma once

#include "scene/mesh.hpp"

namespace cubesim::cube4 {

/// The mesh has a size of 1, and no triangle with a repeated corner, before and after. Open edges
/// are joined across `rounding`, and across wider cracks that are narrow for their length. No
/// vertex is added or moved.
void stitch(Mesh& mesh, double rounding);

}  // namespace cubesim::cube4
