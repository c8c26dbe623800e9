// What the Verilog's testbenches share.
#pragma once

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <string>

#include "base/text.hpp"
#include "cosim/catalogue.hpp"
#include "io/tool.hpp"
#include "support/meshes.hpp"
#include "support/series.hpp"

namespace cubesim::cosim {

/// One of our modules, built to count its lines.
inline BuiltModule covered_module(const std::string& folder, const std::string& top,
                                  const Parameters& parameters) {
  return module_of({{}, folder, top, parameters, true});
}

enum class TestModule : std::uint8_t { kFaultyVoxelizer, kCoveredVoxelizer, kCoveredCube3 };

/// A small top, which several tests share so that it is built once.
inline BuiltModule test_module(TestModule which) {
  if (which == TestModule::kCoveredCube3) {
    return covered_module("cube3", "cube3_chip",
                          {{"Lanes", 4}, {"Side", 32}, {"ChannelDepth", 2}, {"Arbiter", 1}});
  }
  const Parameters voxelizer = {{"Lanes", 2},
                                {"FractionBits", 22},
                                {"TableBits", 11},
                                {"QueueDepth", 16},
                                {"ChannelDepth", 2}};
  if (which == TestModule::kCoveredVoxelizer)
    return covered_module("cube4", "voxelizer", voxelizer);

  // The distance units take the x step for the y step.
  const io::ScratchFolder copy;
  for (const auto& [path, text] : hdl::embedded_sources()) {
    copy.write(path, path == "cube4/distance_unit.sv"
                         ? replace_all(text, "? step_y_i", "? step_x_i")
                         : text);
  }
  return module_of({hdl::Sources(copy.path()), "cube4", "voxelizer", voxelizer});
}

/// While it lives, runs find this module in the place of the product's of that name.
class UseModule {
 public:
  explicit UseModule(const BuiltModule& module) {
    module_overrides().insert(module_overrides().begin(), module);
  }
  ~UseModule() { module_overrides().erase(module_overrides().begin()); }
  UseModule(const UseModule&) = delete;
  UseModule& operator=(const UseModule&) = delete;
};

/// Every number: the output, the cycles, and each unit's accounts.
inline void check_equal(tb::Record model, const tb::Record& rtl) {
  model.numbers.erase("host.seconds");
  for (const auto& [name, values] : model.numbers) {
    CAPTURE(name);
    CHECK((rtl.numbers.at(name) == values));
  }
}

inline std::string random_voxelizer_run(tb::Random& random) {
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
  return random.chance(0.4) ? how + tb::random_memory(random) : how;
}

inline std::string random_cube3_run(tb::Random& random) {
  std::string how = tb::random_picture(random) + "render.interpolation=sheared ";
  how += fmt::format("memory.mapping={} ", random.pick({"skewed", "linear", "blocked", "xor"}));
  how += fmt::format("memory.block={} ", random.pick({1, 2, 4}));
  how += fmt::format("bus.mhz={} ", random.pick({100.0, 50.0, 200.0, random.real(20, 400)}));
  how += fmt::format("bus.cycles_per_beam={} ", random.pick({1, 1, 3}));
  if (random.chance(0.4)) how += tb::random_memory(random);
  return how + fmt::format("stall.probability={} ", random.pick({0.0, 0.1, 0.6}));
}

/// Noise of 1 to `most` voxels a side.
inline Volume random_noise(tb::Random& random, int most) {
  const auto side = [&] {
    return random.pick({random.between(1, 4), random.between(5, 12), random.between(1, most)});
  };
  const glm::ivec3 size{side(), side(), side()};
  return tb::noise(size, random.between(0, 999), {1, random.pick({1.0, 0.6, 2.2}), 1});
}

}  // namespace cubesim::cosim
