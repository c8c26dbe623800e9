// Prepares a mesh file for Assimp, which reads coordinates in single precision, takes "1,5" for
// 1.5 or for 1, and fills in what a truncated file lacks. Each coordinate is checked here, and
// moved, in double precision, so that the first vertex is the origin.
#pragma once

#include <glm/vec3.hpp>

#include <string>

namespace cubesim::io {

struct RebasedMesh {
  std::string bytes;
  glm::dvec3 origin{0};  ///< To add to each vertex that Assimp gives.
};

// Each throws InputError, with the line where there is one.
RebasedMesh rebase_obj(std::string bytes);
RebasedMesh rebase_stl(std::string bytes);
RebasedMesh rebase_off(std::string bytes);
RebasedMesh rebase_ply(std::string bytes);

}  // namespace cubesim::io
