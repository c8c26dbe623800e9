// Marching cubes on the vertex shader. The host culls and packs cells, and a vertex program makes
// each corner's position, its triangle's normal, and the light.
#pragma once

#include "gl/canvas.hpp"
#include "scene/density_volume.hpp"
#include "scene/mesh.hpp"

namespace cubesim::gl {

/// What the paper's vertex program does for each vertex. The paper gives no count, so this is our
/// own, from its listing, for a processor with four components and no integers.
inline constexpr int kCellProgramInstructions =
    12 * 4 +      // Unpacking 12 bytes: scale, fraction, scale, floor.
    8 * 2 +       // The cell's case: compare and add for each voxel.
    12 * 5 +      // The crossing on every edge, whether it is used or not.
    3 * 7 +       // Three look-ups in the table, with their coordinates.
    3 * 12 * 2 +  // Picking the three crossings, by compare and move.
    7 + 20;       // The normal, and the light.
inline constexpr int kCellProgramFetches = 3;

/// iso.value, or else the first value at which the transfer function has half its peak opacity.
double surface_value(const Scene& scene);

/// Returns the triangles.
std::uint64_t draw_marching_cubes(const Canvas& canvas);

/// The same triangles in the scan's own space, with shared vertices, facing the lower values.
Mesh extract_surface(const Scene& scene, const Placement& placement);

}  // namespace cubesim::gl
