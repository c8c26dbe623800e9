// The whole voxelizer: its cycles against closed forms, and its engines against each other.
#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "base/simd.hpp"
#include "rtl/cube4_pkg.hpp"
#include "scene/builtin_meshes.hpp"
#include "support/meshes.hpp"
#include "support/series.hpp"

namespace cubesim::cube4 {
namespace {

using namespace tb;

std::string random_filter(Random& random) {
  std::string how = fmt::format("voxelizer.size={} voxelizer.width={} ", random.between(16, 44),
                                random.real(0.7, 4));
  for (const char* option :
       {"voxelizer.thickness=3 ", "voxelizer.table_addressing=linear ", "voxelizer.subdivide=9 ",
        "voxelizer.table_entries=128 ", "voxelizer.fraction_bits=7 ", "voxelizer.fraction_bits=24 ",
        "motion.degrees=40 motion.steps=3 "}) {
    if (random.chance(0.2)) how += option;
  }
  return how;
}

TEST_CASE(
    "voxelizer: no pipeline count, latency, queue, mapping or stall changes a voxel or a count") {
  Random random(GENERATE(range(0, 120)));
  const Mesh mesh = awkward_mesh(random, 8, 10);
  const std::string filter = random_filter(random);
  std::string machine = fmt::format("pipelines={} ", random.pick({1, 2, 3, 4, 8, 17, 70}));
  machine += fmt::format("voxelizer.memory_latency={} ", random.pick({1, 8, 300}));
  machine += fmt::format("voxelizer.queue_depth={} ", random.pick({1, 5, 200}));
  machine += fmt::format("memory.mapping={} ", random.pick({"skewed", "blocked", "xor"}));
  machine += fmt::format("channel.depth={} ", random.between(1, 3));
  machine += random_memory(random);
  machine += fmt::format("stall.probability={}", random.pick({0.0, 0.4}));
  CAPTURE(filter, machine);
  const study::Voxelization untimed = voxelize(mesh, filter);
  const Record run = simulate(mesh, filter + machine);
  CHECK((run.numbers.at("volume") == voxels_of(untimed)));
  for (const Statistic& statistic : untimed.stats.all()) {
    if (statistic.unit == "voxels" || statistic.name.starts_with("triangles")) {
      CHECK(run[statistic.name] == untimed.stats.number(statistic.name));
    }
  }
  CHECK(run["memory.reads"] == run["voxels.in_reach"]);
  CHECK(run["units.write_back.busy"] + run["units.write_back.idle"] +
            run["units.write_back.stalls.output"] + run["units.write_back.stalls.port"] +
            run["units.write_back.stalls.queue"] + run["units.write_back.stalls.hazard"] ==
        run["cycles"]);
}

TEST_CASE("voxelizer: nor does the triangles' order, the thread count or the instruction set") {
  Random random(GENERATE(range(0, 30)));
  Mesh mesh = awkward_mesh(random, 20, 10);
  const std::string filter = random_filter(random);
  const study::Voxelization first = voxelize(mesh, filter);
  const Record threaded = isolated([&](Record& record) {
    study::Settings settings = settings_with("engine=functional " + filter);
    const study::Voxelization result = study::voxelize(mesh, {}, settings, {.threads = 3});
    record.add(result.stats);
    record.numbers["volume"] = voxels_of(result);
  });
  CHECK((threaded.numbers.at("volume") == voxels_of(first)));
  for (const char* count : {"voxels.scanned", "voxels.written", "regions.r3"}) {
    CHECK(threaded[count] == first.stats.number(count));
  }

  std::ranges::reverse(mesh.triangles);
  for (const std::string& name : available_simd()) {
    select_simd(name);
    CHECK((voxels_of(voxelize(mesh, filter)) == voxels_of(first)));
    CHECK((simulate(mesh, filter).numbers.at("volume") == voxels_of(first)));
  }
  select_simd("auto");
}

TEST_CASE("voxelizer: each region holds the voxels that its shape has room for") {
  // Sides of 100, 80 and 60, with a reach of 5.
  const Triangle triangle = {glm::dvec3(10.3, 10.2, 9.6), {110.3, 10.2, 9.6}, {74.3, 58.2, 9.6}};
  Mesh mesh = mesh_of({triangle});
  for (glm::dvec3& at : mesh.vertices) {
    at = {0.8 * at.x - 0.6 * at.z + 10, 0.96 * at.y + 0.28 * (0.6 * at.x + 0.8 * at.z),
          0.96 * (0.6 * at.x + 0.8 * at.z) - 0.28 * at.y + 20};
  }
  const Statistics stats = voxelize(mesh, "voxelizer.width=5", unit_grid(glm::ivec3(120))).stats;
  const double half_cylinder = std::numbers::pi * 25 / 2;
  const auto wedge = [](double degrees) {
    return 4 / 3.0 * std::numbers::pi * 125 * (180 - degrees) / 360;
  };
  const std::array<double, 7> volumes = {
      2400 * 10,    80 * half_cylinder, 60 * half_cylinder, 100 * half_cylinder,
      wedge(36.87), wedge(53.13),       wedge(90)};
  for (int region = 1; region <= 7; ++region) {
    CHECK(stats.number(fmt::format("regions.r{}", region)) ==
          Approx(volumes[region - 1]).epsilon(region < 5 ? 0.02 : 0.06));
  }
}

TEST_CASE("voxelizer: cycles are the beams, the writes that take the port, and the latencies") {
  const int pipelines = GENERATE(1, 4, 7);
  const Mesh mesh = mesh_of({{glm::dvec3(0), {1, 0, 0}, {0, 1, 1}}});
  const Record run = simulate(mesh, fmt::format("voxelizer.size=40 pipelines={}", pipelines));
  const int beams = divide_up(40, pipelines) * 40 * 40;
  CHECK(run["voxels.scanned"] == 40 * 40 * 40);
  CHECK(run["voxels.wasted_lanes"] == beams * pipelines - 40 * 40 * 40);
  // Six channels, then the scanner, the distance units and the request's register, and the end.
  const int latencies = 6 + 3 + kRegionLatency + kFilterLatency + 1;
  CHECK(run["cycles"] == beams + run["units.write_back.stalls.port"] + latencies);
  CHECK(run["units.write_back.stalls.port"] > 0);
  CHECK(run["units.write_back.stalls.port"] <= run["memory.requests"] / 2);
  CHECK(run["voxels_per_second"] == Approx(64000 * 100e6 / run["cycles"]));
}

TEST_CASE("voxelizer: a slow host, a short queue and blocked memory each show where they should") {
  const Mesh mesh = make_builtin_mesh("builtin:sphere-2");
  const Record host = simulate(mesh, "voxelizer.size=24 voxelizer.setup_cycles=5000");
  CHECK(host["units.setup.busy"] == 32 * 5000);
  CHECK(host["cycles"] == Approx(32 * 5000).epsilon(0.01));
  CHECK(host.texts.at("bottleneck") == "setup");

  const Record queue =
      simulate(mesh, "voxelizer.size=24 voxelizer.queue_depth=1 voxelizer.memory_latency=50");
  CHECK(queue["units.write_back.stalls.queue"] > 0.8 * queue["cycles"]);

  const Record blocked = simulate(mesh, "voxelizer.size=24 memory.mapping=blocked");
  // Four lanes in one block: every access but a request's first has to wait.
  CHECK(blocked["memory.conflicts"] ==
        blocked["memory.reads"] + blocked["memory.writes"] - blocked["memory.requests"]);
  CHECK(blocked["units.memory.stalls.conflict"] == blocked["memory.conflicts"]);
  CHECK(blocked.texts.at("bottleneck") == "memory");
}

}  // namespace
}  // namespace cubesim::cube4
