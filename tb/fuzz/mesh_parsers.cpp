#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "io/meshes/mesh_reader.hpp"
#include "parsers.hpp"

namespace cubesim::fuzz {

void parse_mesh(const std::string& name, const std::string& content) {
  // The names are bare extensions.
  if (!name.starts_with('.') || !io::is_mesh("mesh" + name)) return;
  const Mesh mesh = io::parse_mesh("mesh" + name, content);
  for (const auto& corners : mesh.triangles) {
    if (std::ranges::max(corners) >= mesh.vertices.size()) std::abort();
  }
  const glm::dvec3 extent = mesh.bounds().extent();
  if (!std::isfinite(extent.x + extent.y + extent.z)) std::abort();
}

}  // namespace cubesim::fuzz
