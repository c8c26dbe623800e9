#include "reference/exact_distance.hpp"

#include <glm/geometric.hpp>

#include <catch2/catch.hpp>

#include "support/meshes.hpp"

namespace cubesim::tb {
namespace {

TEST_CASE("exact distance: equals the nearest of a fine net of points on the triangle") {
  constexpr int kNet = 200;
  Random random(GENERATE(range(0, 100)));
  const Triangle triangle = awkward_triangle(random, 4);
  const auto& [a, b, c] = triangle;
  const glm::dvec3 point{random.real(-1, 5), random.real(-1, 5), random.real(-1, 5)};
  double nearest = 1e9;
  for (int i = 0; i <= kNet; ++i) {
    for (int j = 0; i + j <= kNet; ++j) {
      nearest = std::min(
          nearest,
          glm::distance(point, a + ((b - a) * double(i) + (c - a) * double(j)) / double{kNet}));
    }
  }
  const double exact = reference::distance_to_triangle(point, triangle);
  CHECK(exact <= nearest + 1e-9);
  CHECK(exact > nearest - 0.02);
}

TEST_CASE("exact distance: the error measure sees one wrong voxel, near or far") {
  const Mesh point = mesh_of({{glm::dvec3(2), glm::dvec3(2), glm::dvec3(2)}});
  DensityVolume volume = unit_grid(glm::ivec3(9));
  CHECK(reference::measure_error(point, volume, nullptr, 1, 0, 1).worst == 255);
  volume.voxels[volume.index(2, 2, 2)] = 255;
  CHECK(reference::measure_error(point, volume, nullptr, 1, 0, 1).worst == 0);
  volume.voxels[volume.index(8, 8, 8)] = 3;
  CHECK(reference::measure_error(point, volume, nullptr, 1, 0, 1).worst == 3);
}

}  // namespace
}  // namespace cubesim::tb
