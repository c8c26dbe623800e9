// The functional engine's short cuts: it visits only tiles that may be in reach, a slab a thread.
#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "base/simd.hpp"
#include "cube4/host/slabs.hpp"
#include "support/meshes.hpp"
#include "support/scenes.hpp"

namespace cubesim::cube4 {
namespace {

using namespace tb;

Record into_scan(const Mesh& mesh, glm::ivec3 size, const Placement& placement,
                 const std::string& assignments, int threads) {
  return isolated([&](Record& record) {
    study::Settings settings = settings_with(assignments);
    const study::Voxelization result =
        study::voxelize(mesh, DensityVolume(size, placement), settings, {.threads = threads});
    record.add(result.stats);
    record.numbers["volume"] = voxels_of(result);
  });
}

TEST_CASE("functional voxelizer: it misses no voxel that the scanner finds, in any shape of scan") {
  Random random(GENERATE(range(0, 60)));
  // Small triangles, which the sphere bounds, and volumes narrower and lower than a tile.
  Mesh mesh = awkward_mesh(random, 12, random.pick({0.5, 3.0, 20.0}));
  mesh.add({glm::dvec3(0), {1, 0, 0}, {0, 1, 0}});
  const auto side = [&] { return random.pick({1, 2, 5, 9, 24}); };
  const glm::ivec3 size{side(), side(), side()};
  const auto spacing = [&] { return random.pick({1.0, 1.0, 0.4, 2.5}); };
  Placement placement = Placement::upright(glm::dvec3(-0.2), {spacing(), spacing(), spacing()});
  placement.axes[1].x = random.pick({0.0, 0.3});
  std::string filter = fmt::format("voxelizer.width={} ", random.real(1, 4));
  filter += fmt::format("voxelizer.thickness={} ", random.pick({0, 0, 2}));
  filter += fmt::format("voxelizer.fraction_bits={} ", random.pick({8, 22}));
  CAPTURE(size.x, size.y, size.z, filter);

  const Record scanned = into_scan(mesh, size, placement, filter + "engine=systemc", 1);
  CHECK(scanned["voxels.written"] > 0);
  for (const std::string& name : available_simd()) {
    select_simd(name);
    const Record tiled =
        into_scan(mesh, size, placement, filter + "engine=functional", random.between(1, 4));
    CHECK((tiled.numbers.at("volume") == scanned.numbers.at("volume")));
    for (const char* count :
         {"voxels.scanned", "voxels.in_reach", "voxels.written", "regions.r6"}) {
      CHECK(tiled[count] == scanned[count]);
    }
  }
  select_simd("auto");
}

TEST_CASE("functional voxelizer: slabs share the work, and not the slices") {
  // A wall through the first 40 slices of 200.
  const Mesh mesh = mesh_of({{glm::dvec3(5, 5, 4), {5, 90, 4}, {5, 90, 36}},
                             {glm::dvec3(5, 5, 4), {5, 90, 36}, {5, 5, 36}}});
  DensityVolume volume = unit_grid({10, 100, 200});
  const Filter filter{Settings{}};
  const Pass pass{mesh, volume, filter, 0};
  CHECK(balanced_slabs(pass, 1) == std::vector<Span>{{0, 200}});

  const std::vector<Span> slabs = balanced_slabs(pass, 4);
  REQUIRE(slabs.size() == 4);
  CHECK(slabs.front().begin == 0);
  CHECK(slabs.back().end == 200);
  for (int slab = 1; slab < 4; ++slab) {
    CHECK(slabs[slab].begin == slabs[slab - 1].end);
    CHECK(slabs[slab].begin == Approx(10 * slab).margin(1));
  }
  CHECK(std::ranges::none_of(balanced_slabs(pass, 1000), &Span::empty));
}

}  // namespace
}  // namespace cubesim::cube4
