// Marching cubes on the vertex shader. The host culls and packs cells, and a vertex program makes
// each corner's position, its triangle's normal, and the light.
#pragma once

#include "gl/canvas.hpp"
#include "scene/density_volume.hpp"
#include "scene/mesh.hpp"

namespace cubesim::gl {

/// iso.value, or else the first value at which the transfer function has half its peak opacity.
double surface_value(const Scene& scene);

/// Returns the triangles.
std::uint64_t draw_marching_cubes(const Canvas& canvas);

/// The same triangles in the scan's own space, with shared vertices, facing the lower values.
Mesh extract_surface(const Scene& scene, const Placement& placement);

}  // namespace cubesim::gl
