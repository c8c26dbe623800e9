// The voxelizer's densities against exact geometry.
#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <queue>

#include "scene/builtin_meshes.hpp"
#include "support/meshes.hpp"

namespace cubesim::tb {
namespace {

/// In codes of 255, against the unrounded exact density.
double worst_error(const Mesh& mesh, const std::string& how,
                   std::optional<DensityVolume> scan = {}) {
  const Statistics stats =
      voxelize(mesh, "voxelizer.measure_error=true " + how, std::move(scan)).stats;
  CHECK(stats.number("voxels.written") > 0);
  CHECK(stats.number("error.mean") <= stats.number("error.max"));
  return stats.number("error.max");
}

TEST_CASE("accuracy: every awkward triangle is within one code, at any width and thickness") {
  Random random(GENERATE(range(0, 600)));
  const Triangle triangle = awkward_triangle(random, 40);
  const std::string how =
      random.chance(0.5) ? ""
                         : fmt::format("voxelizer.width={} voxelizer.thickness={}",
                                       random.real(1, 8), random.pick({0.0, random.real(0, 10)}));
  CAPTURE(how);
  CHECK(worst_error(mesh_of({triangle}), how, unit_grid(glm::ivec3(41))) <= 1);
}

TEST_CASE("accuracy: within one code at 1024 voxels a side, far from the origin") {
  Random random(7);
  Mesh mesh = mesh_of({{glm::dvec3(0), {1000, 990, 30}, {20, 1000, 1000}},
                       {glm::dvec3(0), glm::dvec3(1000), {500, 500, 500.001}}});
  for (int count = 0; count < 6; ++count) mesh.add(awkward_triangle(random, 1000));
  for (glm::dvec3& vertex : mesh.vertices) vertex = vertex / 1000.0 + glm::dvec3(1e7, -3e6, 5e5);
  CHECK(worst_error(mesh, "voxelizer.size=1024") <= 1);
}

TEST_CASE("accuracy: subdivision scans fewer voxels and is as exact") {
  const Mesh mesh = make_builtin_mesh("builtin:sphere-1");
  CHECK(worst_error(mesh, "voxelizer.size=200 voxelizer.subdivide=30") <= 1);
  const Statistics whole = voxelize(mesh, "voxelizer.size=200").stats;
  const Statistics split = voxelize(mesh, "voxelizer.size=200 voxelizer.subdivide=30").stats;
  CHECK(whole.number("triangles_set_up") == 8);
  CHECK(split.number("triangles_set_up") > 8 * 16);
  CHECK(split.number("voxels.scanned") < 0.6 * whole.number("voxels.scanned"));
}

TEST_CASE("accuracy: a triangle far larger than a slanted, uneven scan is split to fit") {
  const Placement slanted{{5, -3, 2}, glm::dmat3(0.6, 0.8, 0, -1.6, 1.2, 0, 0.5, 0, -3), ""};
  const Mesh mesh = mesh_of({{glm::dvec3(-9e4, -1e5, -30), {1e5, -8e4, -31}, {0, 1e5, -29}}});
  CHECK(worst_error(mesh, "", DensityVolume({40, 30, 20}, slanted)) <= 1);
}

TEST_CASE("accuracy: an evenly spaced table is coarse near the surface, as is a short fraction") {
  Random random(1);
  const Mesh mesh = awkward_mesh(random, 12, 60);
  // Half of the first entry's span of distance, 255 / sqrt(entries) codes, and the rounding.
  for (const int entries : {256, 1024, 4096}) {
    CHECK(worst_error(mesh,
                      fmt::format("voxelizer.table_addressing=linear voxelizer.table_entries={}",
                                  entries)) == Approx(127.5 / std::sqrt(entries)).margin(0.55));
  }
  CHECK(worst_error(mesh, "voxelizer.table_entries=1024") < 1.25);
  CHECK(worst_error(mesh, "voxelizer.fraction_bits=12") > 3);
}

TEST_CASE("accuracy: a closed mesh cut at half density has no 6-connected tunnel") {
  const double width = GENERATE(1.01, 2.0, 3.4641);
  const std::string name = GENERATE("builtin:sphere-1", "builtin:sphere-3", "builtin:sphere-7");
  DensityVolume volume = std::move(
      voxelize(make_builtin_mesh(name), fmt::format("voxelizer.size=61 voxelizer.width={}", width))
          .levels.front());
  REQUIRE(volume.voxels[volume.index(30, 30, 30)] == 0);
  std::queue<glm::ivec3> flood({glm::ivec3(0)});
  int reached = 0;
  for (; !flood.empty(); flood.pop()) {
    for (int way = 0; way < 6; ++way) {
      glm::ivec3 next = flood.front();
      next[way / 2] += way % 2 * 2 - 1;
      if (next[way / 2] < 0 || next[way / 2] > 60 ||
          volume.voxels[volume.index(next.x, next.y, next.z)] >= 128) {
        continue;
      }
      volume.voxels[volume.index(next.x, next.y, next.z)] = 255;
      flood.push(next);
      ++reached;
    }
  }
  CHECK(reached > 100000);
  CHECK(volume.voxels[volume.index(30, 30, 30)] == 0);
}

TEST_CASE("motion: a square that moves across itself leaves the filter's mean") {
  Mesh square = mesh_of({{glm::dvec3(0, 0, 10), {20, 0, 10}, {20, 20, 10}},
                         {glm::dvec3(0, 0, 10), {20, 20, 10}, {0, 20, 10}}});
  const DensityVolume volume =
      std::move(voxelize(square, "voxelizer.width=4 motion.translation=0,0,20 motion.steps=80",
                         unit_grid({21, 21, 41}))
                    .levels.front());
  // The filter's area is W, spread over the way; at either end of the way, half of it.
  CHECK(volume.voxels[volume.index(10, 10, 20)] == 51);
  CHECK(volume.voxels[volume.index(10, 10, 10)] == Approx(25.5).margin(1));
  CHECK(volume.voxels[volume.index(10, 10, 35)] == 0);
}

TEST_CASE(
    "motion: a turning spoke's density falls as one over the radius, on the side it turns to") {
  const Mesh spoke = mesh_of({{glm::dvec3(0), {60, 0, 0}, {60, 0, 0}}});
  const DensityVolume volume = std::move(
      voxelize(spoke, "voxelizer.width=4 motion.degrees=90 motion.axis=0,0,5 motion.pivot=0,0,0",
               unit_grid({61, 61, 1}))
          .levels.front());
  for (const int at : {10, 20, 35}) {
    CHECK(volume.voxels[volume.index(at, at, 0)] ==
          Approx(255 * 4 / (at * std::sqrt(2) * std::numbers::pi / 2)).margin(1.5));
  }
}

}  // namespace
}  // namespace cubesim::tb
