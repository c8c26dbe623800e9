// Sorts a mesh's triangles into closed shells, one for each part, whichever way they are wound.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "cube4/host/solid/edges.hpp"
#include "scene/mesh.hpp"

namespace cubesim::cube4 {

struct Shells {
  /// Each shell's triangles are wound alike, if the shell is two-sided. The caps of holes come
  /// last.
  Mesh mesh;
  std::vector<std::uint32_t> shell_of;  ///< For each triangle.
  std::vector<bool> two_sided;          ///< For each shell.

  std::size_t first_cap = 0;
  std::vector<std::size_t> hole_of;  ///< For each triangle of a cap.
  /// Each hole's number, by its vertices in order. The two layers of a doubled mesh share theirs.
  std::map<std::vector<std::uint32_t>, std::size_t> holes;
};

/// No triangle may have a repeated corner. Duplicates that close nothing are left out.
Shells find_shells(Mesh mesh);

}  // namespace cubesim::cube4
