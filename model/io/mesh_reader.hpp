// Any mesh that a user can name: OBJ, STL, PLY, OFF or glTF through Assimp, or a built-in one.
#pragma once

#include <string>

#include "scene/mesh.hpp"

namespace cubesim::io {

/// By the name alone.
bool is_mesh(const std::string& name);

/// Polygons are triangulated and node transforms applied. Throws InputError with a message that
/// begins with `name`.
Mesh read_mesh(const std::string& name);

}  // namespace cubesim::io
