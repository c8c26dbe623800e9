#include "gl/clip_solid.hpp"

#include <glm/matrix.hpp>
#include <glm/vector_relational.hpp>

#include "base/error.hpp"
#include "scene/builtin_meshes.hpp"
#include "scene/closed_mesh.hpp"

namespace cubesim::gl {
namespace {

constexpr double kFurthestVertex = 1e6;  // Voxels. Beyond, single precision misses whole ones.

Mesh unit_box() {
  Mesh box;
  for (int axis = 0; axis < 3; ++axis) {
    for (const double side : {-1, 1}) {
      const auto corner = [&](double first, double second) {
        glm::dvec3 point(side);
        point[(axis + 1) % 3] = first;
        point[(axis + 2) % 3] = second;
        return point;
      };
      box.add({corner(-1, -1), corner(1, -1), corner(1, 1)});
      box.add({corner(-1, -1), corner(1, 1), corner(-1, 1)});
    }
  }
  return box;
}

std::vector<Vertex> triangles_of(const Mesh& mesh, const glm::dmat3& to_voxels, glm::dvec3 from,
                                 glm::dvec3 to) {
  const std::vector<std::uint32_t> welded = weld(mesh);
  std::vector<Vertex> vertices;
  for (const auto& corners : mesh.triangles) {
    for (const std::uint32_t corner : corners)
      vertices.emplace_back(to_voxels * (mesh.vertices[welded[corner]] - from) + to, 1);
  }
  return vertices;
}

void require_near(const std::vector<Vertex>& vertices, glm::ivec3 size) {
  Bounds bounds;
  for (const Vertex& vertex : vertices) bounds.add(vertex);
  const bool misses = glm::any(glm::greaterThan(bounds.low, glm::dvec3(size))) ||
                      glm::any(glm::lessThan(bounds.high, glm::dvec3(-1)));
  if (misses || !glm::all(glm::lessThan(bounds.extent(), glm::dvec3(kFurthestVertex)))) {
    throw InputError("--clip: the mesh {} the volume; clip.placement=fit moves it in",
                     misses ? "lies outside" : "is vastly larger than");
  }
}

}  // namespace

std::vector<Vertex> make_clip_solid(const ClipSettings& settings, const Mesh* mesh, glm::ivec3 size,
                                    const Placement& placement) {
  const glm::dvec3 centre = to_vector(settings.centre) * glm::dvec3(size) - 0.5;
  const glm::dvec3 room = to_vector(settings.size) * glm::dvec3(size);
  const auto scaled = [](glm::dvec3 by) { return Placement::upright({}, by).axes; };
  const auto fitted = [&](const Mesh& shape) {
    const Bounds bounds = shape.bounds();
    const glm::dvec3 shrink = bounds.extent() / (room * placement.spacing());
    return triangles_of(
        shape, scaled(1 / std::max({shrink.x, shrink.y, shrink.z, 1e-200}) / placement.spacing()),
        bounds.middle(), centre);
  };
  if (mesh != nullptr) {
    require_closed(*mesh, "--clip");
    if (settings.placement == ClipPlacement::kFit) return fitted(*mesh);
    std::vector<Vertex> vertices =
        triangles_of(*mesh, glm::inverse(placement.axes), placement.origin, glm::dvec3(0));
    require_near(vertices, size);
    return vertices;
  }
  if (settings.shape == ClipShape::kBox)
    return triangles_of(unit_box(), scaled(room / 2.0), glm::dvec3(0), centre);
  if (settings.shape == ClipShape::kSphere) return fitted(make_builtin_mesh("builtin:sphere-5"));
  return {};
}

}  // namespace cubesim::gl
