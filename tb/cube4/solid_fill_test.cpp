#include <glm/geometric.hpp>

#include <catch2/catch.hpp>
#include <functional>

#include "reference/exact_distance.hpp"
#include "scene/builtin_meshes.hpp"
#include "support/meshes.hpp"

namespace cubesim::tb {
namespace {

using Inside = std::function<bool(glm::dvec3)>;

/// The worst difference from one half plus the signed distance over the width.
double worst_error(const Mesh& mesh, const Inside& inside, int side = 24) {
  constexpr double kWidth = 3;
  const DensityVolume volume =
      std::move(voxelize(mesh, "voxelizer.fill=true voxelizer.width=3", unit_grid(glm::ivec3(side)))
                    .levels.front());
  double worst = 0;
  for (int voxel = 0; voxel < side * side * side; ++voxel) {
    const glm::dvec3 at(glm::ivec3(voxel % side, voxel / side % side, voxel / side / side));
    double distance = kWidth;
    for (std::size_t index = 0; index < mesh.triangles.size(); ++index) {
      distance = std::min(distance, reference::distance_to_triangle(at, mesh.triangle(index)));
    }
    const double exact =
        255 * std::clamp(0.5 + (inside(at) ? distance : -distance) / kWidth, 0.0, 1.0);
    worst = std::max(worst, std::abs(volume.voxels[voxel] - exact));
  }
  return worst;
}

Inside in_box(glm::dvec3 low, glm::dvec3 high) {
  return [=](glm::dvec3 at) { return glm::clamp(at, low, high) == at; };
}

TEST_CASE("fill: boxes with faces on voxel planes, at the bounds and through them") {
  const auto [low, high] = GENERATE(table<glm::dvec3, glm::dvec3>({{{4, 5, 6}, {18, 17, 16}},
                                                                   {{0, 0, 0}, {23, 23, 23}},
                                                                   {{-9, 3.5, -4}, {12, 40, 20.25}},
                                                                   {{-5, -5, -5}, {30, 30, 30}}}));
  Mesh mesh;
  add_box(mesh, low, high);
  CHECK(worst_error(mesh, in_box(low, high)) <= 1);
}

TEST_CASE("fill: an octahedron whose edges and vertices all lie on fill rays") {
  Mesh mesh = make_builtin_mesh("builtin:sphere-1");
  for (glm::dvec3& vertex : mesh.vertices) vertex = vertex * 10.0 + 12.0;
  CHECK(worst_error(mesh, [](glm::dvec3 at) {
          return glm::dot(glm::abs(at - 12.0), glm::dvec3(1)) < 10;
        }) <= 1);
}

TEST_CASE("fill: random tetrahedra with their corners on voxel centres") {
  Random random(GENERATE(range(0, 60)));
  std::array<glm::dvec3, 4> corners{};
  for (glm::dvec3& corner : corners) {
    corner = {random.between(0, 5) * 3, random.between(0, 5) * 3, random.between(0, 5) * 3};
  }
  Mesh mesh;
  for (int face = 0; face < 4; ++face) {
    mesh.add({corners[face], corners[(face + 1) % 4], corners[(face + 2) % 4]});
  }
  if (glm::dot(glm::cross(corners[1] - corners[0], corners[2] - corners[0]),
               corners[3] - corners[0]) == 0) {
    CHECK_THROWS_WITH(voxelize(mesh, "voxelizer.fill=true"), Catch::Contains("no inside"));
    return;
  }
  const auto inside = [&](glm::dvec3 at) {
    for (int face = 0; face < 4; ++face) {
      const auto [a, b, c] = mesh.triangle(face);
      const glm::dvec3 normal = glm::cross(b - a, c - a);
      if (glm::dot(normal, at - a) * glm::dot(normal, corners[(face + 3) % 4] - a) <= 0) {
        return false;
      }
    }
    return true;
  };
  CHECK(worst_error(mesh, inside, 16) <= 1);
}

TEST_CASE("fill: a cavity stays empty, and an island in it is solid") {
  Mesh mesh;
  for (const double wall : {2, 7, 12}) add_box(mesh, glm::dvec3(wall), glm::dvec3(30 - wall));
  const auto within = [](glm::dvec3 at, double wall) {
    return in_box(glm::dvec3(wall), glm::dvec3(30 - wall))(at);
  };
  CHECK(worst_error(
            mesh,
            [&](glm::dvec3 at) { return within(at, 12) || (within(at, 2) && !within(at, 7)); },
            31) <= 1);
}

TEST_CASE("fill: an open mesh is refused") {
  Mesh mesh;
  add_box(mesh, glm::dvec3(0), glm::dvec3(1));
  mesh.triangles.pop_back();
  CHECK_THROWS_WITH(voxelize(mesh, "voxelizer.fill=true"),
                    Catch::Contains("not closed") && Catch::Contains("3 edges"));
}

}  // namespace
}  // namespace cubesim::tb
