// Any mesh that a user can name: OBJ, STL, PLY, OFF or glTF through Assimp, or a built-in one.
#pragma once

#include <string>

#include "base/run_context.hpp"
#include "scene/mesh.hpp"

namespace cubesim::io {

/// By the name alone.
bool is_mesh(const std::string& name);

/// Polygons are triangulated and node transforms applied. Throws InputError with a message that
/// begins with `name`.
Mesh read_mesh(const std::string& name, const RunContext& context = {});

}  // namespace cubesim::io
