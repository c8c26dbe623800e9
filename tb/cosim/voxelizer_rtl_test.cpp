// The voxelizer's Verilog against its model.
#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "cosim/rtl_bench.hpp"
#include "scene/builtin_meshes.hpp"
#include "support/meshes.hpp"

namespace cubesim::cosim {

namespace {

using namespace tb;
using Catch::Contains;

TEST_CASE("voxelizer rtl: the top gives the model's voxels, cycles and counters") {
  Random random(GENERATE(range(0, 48)));
  const Mesh mesh = awkward_mesh(random, 6, 10);
  const std::string how =
      random_voxelizer_run(random) + fmt::format("pipelines={} ", random.pick({1, 2, 4, 8}));
  CAPTURE(how);
  check_equal(simulate(mesh, how), simulate(mesh, how + "engine=rtl", random.pick({"", "check"})));
}

TEST_CASE("voxelizer rtl: so does any set of units, at any pipeline count") {
  Random random(GENERATE(range(100, 140)));
  const Mesh mesh = awkward_mesh(random, 5, 10);
  const std::string how =
      random_voxelizer_run(random) +
      fmt::format("pipelines={} channel.depth={}", random.between(1, 13), random.between(1, 3));
  const std::array names = {"scanner", "distance_unit", "region", "density_lut", "write_back"};
  std::string units = fmt::format("check,{}", names.at(random.between(0, 4)));
  for (const char* name : names) units += random.chance(0.4) ? fmt::format(",{}", name) : "";
  CAPTURE(how, units);
  check_equal(simulate(mesh, how), simulate(mesh, how, units));
}

TEST_CASE("voxelizer rtl: each unit alone, on its corner cases and on random traffic") {
  const std::string unit =
      GENERATE("scanner", "distance_unit", "region", "density_lut", "write_back");
  const Mesh point = mesh_of({{glm::dvec3(0), glm::dvec3(0), glm::dvec3(0)}});
  const Mesh line = mesh_of({{glm::dvec3(0), {1, 0, 0}, {1, 0, 0}}});
  Random random(1);
  const std::vector<std::pair<Mesh, std::string>> cases = {
      {point, "voxelizer.size=3 voxelizer.width=0.5 pipelines=1"},  // The least box.
      {point, "voxelizer.size=9 pipelines=64"},                     // A beam wider than the volume.
      {line,
       "voxelizer.size=2048 voxelizer.width=0.5 pipelines=7"},  // The whole range of a distance.
      {point,
       "voxelizer.size=32 voxelizer.width=0.5 voxelizer.thickness=28"},  // Operands that saturate.
      {line, "voxelizer.size=12 voxelizer.memory_latency=1000 channel.depth=1"},  // A full queue.
      {awkward_mesh(random, 9, 10), "voxelizer.size=16 stall.probability=0.9 pipelines=3"}};
  for (const auto& [mesh, how] : cases) {
    CAPTURE(unit, how);
    check_equal(simulate(mesh, how), simulate(mesh, how, "check," + unit));
  }
}

TEST_CASE("voxelizer rtl: hazards are handled alike, cycle for cycle") {
  Mesh dots;
  for (const double x : {0.0, 0.1, 0.05, 9.0, 9.0, 0.0}) {
    dots.add({glm::dvec3(x, 0, 0), {x, 0, 0}, {x, 0, 0}});
  }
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
  // Its five units have 25 states and handshakes, and 55 signals of data. The host's and the
  // memory's are the model's on both sides, and do not count.
  CHECK(simulate(mesh, how, "check")["checked_signals"] == 25 + 55);

  // The faulty distance units take the x step for the y step. The first row has six beams. The
  // scanner takes the seventh in cycle 7, and it leaves the distance units three cycles later.
  const UseModule faulty(test_module(TestModule::kFaultyVoxelizer));
  CHECK_THROWS_WITH(
      simulate(mesh, how, "check"),
      Catch::Matches("check failed in cycle 10, unit distance_unit, signal a_o_0: the "
                     "model has [0-9]+ and the RTL has [0-9]+"));
}

TEST_CASE("voxelizer rtl: the top and the units take other sizes than the defaults") {
  const std::string units = GENERATE("check", "check,region,density_lut,write_back");
  const std::string how =
      "voxelizer.size=16 pipelines=3 channel.depth=3 voxelizer.fraction_bits=18 "
      "voxelizer.table_entries=256 voxelizer.queue_depth=5 stall.probability=0.2";
  const Mesh mesh = make_builtin_mesh("builtin:sphere-1");
  check_equal(simulate(mesh, how), simulate(mesh, how, units));
}

TEST_CASE("voxelizer rtl: an unknown unit is refused") {
  CHECK_THROWS_WITH(simulate(make_builtin_mesh("builtin:sphere-1"), "", "regoin"),
                    Contains("did you mean 'region'"));
}

}  // namespace
}  // namespace cubesim::cosim
