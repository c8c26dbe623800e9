#include "gl/marching_cubes.hpp"

#include <glm/matrix.hpp>

#include <unordered_map>

#include "gl/packed_cells.hpp"

namespace cubesim::gl {

double surface_value(const Scene& scene) {
  if (scene.iso_value) return *scene.iso_value;
  int code = 0;
  const auto opacity = [&] { return scene.transfer.at(scene.volume.range.value_of(code)).opacity; };
  while (code < kMaxVoxel && opacity() < scene.transfer.peak_opacity() / 2) ++code;
  return scene.volume.range.value_of(code);
}

std::uint64_t draw_marching_cubes(const Canvas& canvas) {
  const Scene& scene = canvas.scene;
  const double value = surface_value(scene);
  const PackedCells cells(scene.volume, scene.section, value);
  const glm::dvec3 colour = scene.transfer.at(value).colour;
  State state = canvas.state();
  state.depth = Depth::kTestAndWrite;
  state.program_fetches = kCellProgramFetches;
  state.program_instructions = kCellProgramInstructions;
  std::uint64_t triangles = 0;
  const auto draw = [&](glm::ivec3 brick, std::span<const Vertex> vertices) {
    state.program = [&, brick](const Vertex& vertex) {
      const std::array<EdgePoint, 3> corners = cells.unpack(vertex, brick);
      const auto side = [&](int corner) {
        return (corners[corner].position() - corners[0].position()) *
               (scene.volume.spacing / scene.volume.finest_spacing());
      };
      return ShadedVertex{corners[0].position(),
                          glm::vec4(scene.lighting.shade(colour, glm::cross(side(1), side(2))), 1)};
    };
    canvas.api.draw(state, Primitive::kTriangles, vertices);
    triangles += vertices.size() / 3;
  };
  cells.pack(canvas.host, draw, canvas.context.progress);
  return triangles;
}

Mesh extract_surface(const Scene& scene, const Placement& placement) {
  const PackedCells cells(scene.volume, scene.section, surface_value(scene));
  const bool mirrored = glm::determinant(placement.axes) < 0;
  Mesh mesh;
  std::unordered_map<std::size_t, std::uint32_t> on_edge;
  const auto vertex_at = [&](const EdgePoint& point) {
    const std::size_t edge =
        3 * scene.volume.index(point.voxel.x, point.voxel.y, point.voxel.z) + point.axis;
    const auto [found, is_new] = on_edge.emplace(edge, mesh.vertices.size());
    if (is_new) mesh.vertices.push_back(placement.origin + placement.axes * point.position());
    return found->second;
  };
  const auto collect = [&](glm::ivec3 brick, std::span<const Vertex> vertices) {
    for (std::size_t first = 0; first < vertices.size(); first += 3) {
      const std::array<EdgePoint, 3> corners = cells.unpack(vertices[first], brick);
      mesh.triangles.push_back({vertex_at(corners[0]), vertex_at(corners[mirrored ? 1 : 2]),
                                vertex_at(corners[mirrored ? 2 : 1])});
    }
  };
  HostWork unused;
  cells.pack(unused, collect, [](double) {});
  return mesh;
}

}  // namespace cubesim::gl
