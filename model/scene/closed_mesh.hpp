// Whether a mesh has an inside.
#pragma once

#include <cstdint>
#include <vector>

#include "scene/mesh.hpp"

namespace cubesim {

/// For each vertex, the first one at the same place.
std::vector<std::uint32_t> weld(const Mesh& mesh);

/// Throws InputError, naming the option, if an edge borders an odd number of triangles.
void require_closed(const Mesh& mesh, const char* option);

}  // namespace cubesim
