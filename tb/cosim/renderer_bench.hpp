// What the tests of the Verilog of Cube-4's renderer share.
#pragma once

#include "cosim/rtl_bench.hpp"
#include "cube4/renderer/random_cuts.hpp"

namespace cubesim::cosim {

/// Each pipeline count is one more build. With three, nothing divides for free.
inline constexpr const char* kSmallRenderer = " arch=cube4 view.fov=0 pipelines=3 ";

inline std::string random_renderer_run(tb::Random& random) {
  std::string how = tb::random_picture(random);
  how += tb::random_cuts(random);
  if (random.chance(0.4)) how += tb::random_memory(random);
  how += fmt::format(" memory.layout={} ", random.pick({"raster", "mini-blocks"}));
  if (random.chance(0.4)) how += fmt::format("sections.width={} ", random.between(1, 9));
  how += fmt::format("stall.probability={} ", random.pick({0.0, 0.1, 0.6}));
  return how + fmt::format("stall.seed={}", random.between(0, 999)) + kSmallRenderer;
}

inline BuiltModule covered_renderer() {
  return covered_module("renderer", "renderer", {{"Lanes", 3}, {"Side", 256}, {"ChannelDepth", 2}});
}

}  // namespace cubesim::cosim
