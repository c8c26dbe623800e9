// The voxelizer's Verilog against its model.
#include <fmt/core.h>

#include <catch2/catch.hpp>

#include "cosim/catalogue.hpp"
#include "scene/builtin_meshes.hpp"
#include "support/meshes.hpp"

namespace cubesim::cosim {

/// The top for two pipelines, with a fault that tb/CMakeLists.txt plants.
std::vector<BuiltModule>& faulty_catalogue();

namespace {

using namespace tb;
using Catch::Contains;

std::string random_run(Random& random) {
  std::string how = fmt::format("voxelizer.size={} ", random.between(12, 22));
  how += fmt::format("voxelizer.width={} ", random.real(0.7, 3.5));
  how += fmt::format("voxelizer.memory_latency={} ", random.pick({1, 8, 40, 200}));
  how += fmt::format("stall.probability={} stall.seed={} ", random.pick({0.0, 0.1, 0.6}),
                     random.between(0, 999));
  for (const char* option :
       {"voxelizer.thickness=2 ", "voxelizer.table_addressing=linear ", "voxelizer.subdivide=5 ",
        "memory.mapping=blocked ", "voxelizer.setup_cycles=300 ",
        "motion.translation=1,2,0 motion.steps=2 "}) {
    if (random.chance(0.25)) how += option;
  }
  return how;
}

/// Every number: the voxels, the cycles, and each unit's accounts.
void check_equal(Record model, const Record& rtl) {
  model.numbers.erase("host.seconds");
  for (const auto& [name, values] : model.numbers) {
    CAPTURE(name);
    CHECK((rtl.numbers.at(name) == values));
  }
}

TEST_CASE("voxelizer rtl: the top gives the model's voxels, cycles and counters") {
  Random random(GENERATE(range(0, 48)));
  const Mesh mesh = awkward_mesh(random, 6, 10);
  const std::string how =
      random_run(random) + fmt::format("pipelines={} ", random.pick({1, 2, 4, 8}));
  CAPTURE(how);
  check_equal(simulate(mesh, how), simulate(mesh, how + "engine=rtl", random.pick({"", "check"})));
}

TEST_CASE("voxelizer rtl: so does any set of units, at any pipeline count") {
  Random random(GENERATE(range(100, 140)));
  const Mesh mesh = awkward_mesh(random, 5, 10);
  const std::string how =
      random_run(random) +
      fmt::format("pipelines={} channel.depth={}", random.between(1, 13), random.between(1, 3));
  const std::array names = {"scanner", "distance_unit", "region", "density_lut", "write_back"};
  std::string units = fmt::format("check,{}", names.at(random.between(0, 4)));
  for (const char* name : names) units += random.chance(0.4) ? fmt::format(",{}", name) : "";
  CAPTURE(how, units);
  check_equal(simulate(mesh, how), simulate(mesh, how, units));
}

TEST_CASE("voxelizer rtl: hazards are handled alike, cycle for cycle") {
  Mesh dots;
  for (const double x : {0.0, 0.1, 0.05, 9.0, 9.0, 0.0})
    dots.add({glm::dvec3(x, 0, 0), {x, 0, 0}, {x, 0, 0}});
  const std::string how =
      "voxelizer.size=16 voxelizer.width=1.5 voxelizer.memory_latency=100 pipelines=8 ";
  const Record model = simulate(dots, how);
  CHECK(model["hazards"] > 0);
  check_equal(model, simulate(dots, how + "engine=rtl", "check"));
  check_equal(model, simulate(dots, how, "check,write_back"));
}

TEST_CASE("voxelizer rtl: --check names the cycle and the signal of a planted fault") {
  const Mesh mesh = make_builtin_mesh("builtin:sphere-1");
  const std::string how = "voxelizer.size=16 pipelines=2 engine=rtl";
  CHECK(simulate(mesh, how, "check")["checked_signals"] > 100);

  // The faulty distance units take the x step for the y step. The first row has six beams. The
  // scanner takes the seventh in cycle 7, and it leaves the distance units three cycles later.
  catalogue().insert(catalogue().begin(), faulty_catalogue().front());
  CHECK_THROWS_WITH(
      simulate(mesh, how, "check"),
      Catch::Matches("check failed in cycle 10, unit distance_unit, signal a_o_0: the "
                     "model has [0-9]+ and the RTL has [0-9]+"));
  catalogue().erase(catalogue().begin());
}

TEST_CASE("voxelizer rtl: what the build cannot honour is refused, with the option for it") {
  const auto [how, units, option] = GENERATE(table<std::string, std::string, std::string>(
      {{"engine=rtl pipelines=3", "", "-DCUBESIM_VOXELIZER_PIPELINES=1;2;3;4;8"},
       {"engine=rtl channel.depth=3", "", "-DCUBESIM_CHANNEL_DEPTH=3"},
       {"voxelizer.fraction_bits=18", "region", "-DCUBESIM_VOXELIZER_FRACTION_BITS=18"},
       {"voxelizer.table_entries=256", "density_lut", "-DCUBESIM_VOXELIZER_TABLE_BITS=8"},
       {"voxelizer.queue_depth=4", "check", "-DCUBESIM_VOXELIZER_QUEUE_DEPTH=4"},
       {"", "regoin", "did you mean 'region'"}}));
  CHECK_THROWS_WITH(simulate(make_builtin_mesh("builtin:sphere-1"), how, units), Contains(option));
}

}  // namespace
}  // namespace cubesim::cosim
