// A closed surface to clip by, as triangles in the volume's voxel indices.
#pragma once

#include <vector>

#include "gl/settings.hpp"
#include "scene/density_volume.hpp"
#include "scene/mesh.hpp"

namespace cubesim::gl {

/// The user's mesh if there is one, or else clip.shape, which may be none. Throws InputError if the
/// mesh is open, or misses the volume.
std::vector<Vertex> make_clip_solid(const ClipSettings& settings, const Mesh* mesh, glm::ivec3 size,
                                    const Placement& placement);

}  // namespace cubesim::gl
