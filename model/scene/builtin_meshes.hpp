// Meshes that need no file.
#pragma once

#include <string>

#include "scene/mesh.hpp"

namespace cubesim {

/// builtin:sphere-N is an octahedron split N - 1 times, on the unit sphere: the voxelization
/// paper's sphere-3 has 128 triangles and its sphere-7 32768. builtin:rotor has four blades about
/// y.
Mesh make_builtin_mesh(const std::string& name);

}  // namespace cubesim
