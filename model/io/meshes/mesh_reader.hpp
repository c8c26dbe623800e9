// Any mesh that a user can name: OBJ, STL, PLY, OFF or glTF, gzipped or not, or a built-in one.
#pragma once

#include <string>

#include "base/run_context.hpp"
#include "scene/mesh.hpp"

namespace cubesim::io {

/// By the name alone.
bool is_mesh(const std::string& name);

/// Polygons are triangulated and node transforms applied. Each warning, and the message of any
/// InputError, begins with `name`.
Mesh read_mesh(const std::string& name, const RunContext& context = {});

/// The same for a file whose `bytes` are at hand, with messages that give the cause alone.
Mesh parse_mesh(const std::string& name, std::string bytes, const RunContext& context = {});

}  // namespace cubesim::io
