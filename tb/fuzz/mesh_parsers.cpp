#include "io/meshes/mesh_limits.hpp"
#include "io/meshes/mesh_rebase.hpp"
#include "parsers.hpp"

namespace cubesim::fuzz {

void parse_mesh(const std::string& name, const std::string& content) {
  for (const auto& [extension, rebase] : {std::pair{".obj", &io::rebase_obj},
                                          {".stl", &io::rebase_stl},
                                          {".off", &io::rebase_off},
                                          {".ply", &io::rebase_ply}}) {
    if (name != extension) continue;
    io::check_triangle_count(io::declared_faces(name, content, content.size()));
    rebase(content);
  }
}

}  // namespace cubesim::fuzz
