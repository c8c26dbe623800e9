// Modules with pins in ordinary testbenches, against the fast path.
#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "base/text.hpp"
#include "cube3/engine.hpp"
#include "cube3/sequencer.hpp"
#include "cube3/trilin.hpp"
#include "cube4/renderer/engine.hpp"
#include "platform/pin_benches.hpp"
#include "sim/stall_pattern.hpp"
#include "support/bench.hpp"
#include "support/meshes.hpp"
#include "support/scenes.hpp"

namespace cubesim::pins {
namespace {

using Catch::Contains;
using sc_core::SC_NS;

tb::Numbers picture_of(const cube::BasePlane& plane, const Scene& scene) {
  Image image(scene.camera.image_size);
  plane.warp(scene, image, 1);
  return {image.rgb.begin(), image.rgb.end()};
}

Settings settings_of(const study::Settings& all) {
  return {all.sim, all.memory, all.cube3, all.voxelizer};
}

TEST_CASE("pins: Cube-3 has the fast path's cycles and picture, at any time resolution") {
  tb::Random random(GENERATE(range(0, 12)));
  const std::string how =
      tb::random_picture(random) +
      fmt::format("view.fov=0 pipelines=4 stall.probability={} bus.mhz={} memory.mapping={}",
                  random.pick({0.0, 0.3, 0.9}), random.pick({100, 37, 250}),
                  random.pick({"skewed", "linear"}));
  const tb::PassFixture fixture(tb::noise({9, 6, 11}, 1), how);
  const auto resolution = random.pick({sc_core::SC_FS, sc_core::SC_PS, SC_NS});
  CAPTURE(how, resolution);
  const tb::Record fast = tb::simulate(fixture.volume, how);
  const tb::Record pins = tb::isolated([&](tb::Record& record) {
    sc_core::sc_set_time_resolution(1, resolution);
    sc_core::sc_clock clock("clock", 6, SC_NS);
    sc_core::sc_clock other_clock("other_clock", 14, SC_NS);
    tb::Cube3Bench<4> bench("bench", clock, settings_of(fixture.settings));
    tb::Cube3Bench<2> other("other", other_clock);
    cube::BasePlane plane = fixture.pass.base_plane();
    cube::BasePlane others_plane = fixture.pass.base_plane();
    // The fast path's last channel has room whenever its random stalls allow, and the host takes
    // from it a cycle later.
    const sim::StallPattern stalls(fixture.settings.sim, "cone.out");
    sim::Cycle cycle = 0;
    bench.takes = [&] { return !stalls.stalls(++cycle); };
    int running = 2;
    other.when_done = [&] {
      if (--running == 0) sc_core::sc_pause();
    };
    bench.when_done = [&] {
      record.numbers["cycles"] = {static_cast<double>(cycle) + 1};
      other.when_done();
    };
    bench.start(fixture.pass, plane);
    other.start(fixture.pass, others_plane);
    sc_core::sc_start();
    record.numbers["image"] = picture_of(plane, fixture.scene);
    record.numbers["other"] = picture_of(others_plane, fixture.scene);
    record.numbers["busy"] = {bench.machine.statistics().number("units.trilin.busy")};
  });
  CHECK(pins["cycles"] == fast["cycles"]);
  CHECK(pins["busy"] == fast["units.trilin.busy"]);
  CHECK((pins.numbers.at("image") == fast.numbers.at("image")));
  CHECK((pins.numbers.at("other") == fast.numbers.at("image")));
}

TEST_CASE("pins: a reset or a long stall in mid-frame leaves the next frame as it should be") {
  const tb::PassFixture fixture(tb::noise({9, 6, 11}, 1),
                                "view.azimuth=70 memory.mapping=linear image.size=24 "
                                "transfer.function=translucent bus.mhz=60");
  const int cut_short_at = GENERATE(3, 40, 177, 300);
  const tb::Record pins = tb::isolated([&](tb::Record& record) {
    sc_core::sc_clock clock("clock", 10, SC_NS);
    tb::Cube3Bench<4> bench("bench", clock, settings_of(fixture.settings));
    cube::BasePlane dropped = fixture.pass.base_plane();
    cube::BasePlane plane = fixture.pass.base_plane();
    bench.start(fixture.pass, dropped);
    sc_core::sc_start(10 * cut_short_at + 2, SC_NS);
    bench.running.write(false);
    sc_core::sc_start(30, SC_NS);
    bench.running.write(true);
    sc_core::sc_start(1, sc_core::SC_US);
    record.numbers["after_reset"] = {bench.machine.out_valid_o.read() ? 1.0 : 0.0,
                                     static_cast<double>(bench.machine.cycles())};
    bench.takes = [&] { return bench.machine.cycles() > 100000; };
    bench.start(fixture.pass, plane);
    sc_core::sc_start();
    record.numbers["image"] = picture_of(plane, fixture.scene);
  });
  CHECK(pins.numbers.at("after_reset") == tb::Numbers{0, cut_short_at + 101.0});
  const Image expected =
      tb::render(fixture.volume, "view.azimuth=70 image.size=24 transfer.function=translucent");
  CHECK((pins.numbers.at("image") == tb::Numbers(expected.rgb.begin(), expected.rgb.end())));
}

TEST_CASE("pins: the renderer draws the voxels on its pins, not those of the pass's volume") {
  namespace model = cube4::renderer;
  tb::Random random(GENERATE(range(0, 8)));
  const std::string how =
      tb::random_view(random) +
      "view.fov=0 transfer.function=[[0,0,0,1,0],[65535,1,1,0,0.4]] memory.layout=" +
      random.pick({"raster", "mini-blocks"});
  CAPTURE(how);
  const study::Settings settings = tb::settings_with(how);
  const Volume in_memory = tb::noise({7, 9, 6}, 1);
  const Volume in_pass = tb::noise(in_memory.size, 2);
  const auto numbers = [](const model::Pass& pass, const Rows& rays) {
    tb::Numbers all;
    for (int row = 0; row < 4 * pass.rays.y; ++row)
      all.insert(all.end(), rays[row], rays[row] + pass.rays.x);
    return all;
  };
  const tb::Record pins = tb::isolated([&](tb::Record& record) {
    const Scene scene(in_pass, settings.scene);
    const model::Pass pass(scene);
    Rows rays(4 * pass.rays.y, pass.rays.x);
    sc_core::sc_clock clock("clock", 10, SC_NS);
    tb::RendererBench<5> bench("bench", clock, settings_of(settings), in_memory, pass, rays);
    bench.takes = [&] { return random.chance(0.6); };
    sc_core::sc_start();
    record.numbers["rays"] = numbers(pass, rays);
  });
  const Scene scene(in_memory, settings.scene);
  const model::Pass pass(scene);
  Rows rays(4 * pass.rays.y, pass.rays.x);
  model::make_functional_engine(1)->project(pass, rays, [](double) {});
  CHECK((pins.numbers.at("rays") == numbers(pass, rays)));
}

TEST_CASE("pins: the voxelizer writes the functional engine's voxels under back-pressure") {
  tb::Random random(GENERATE(range(0, 4)));
  const Mesh mesh = tb::awkward_mesh(random, 6, 10);
  const cube4::Filter filter({});
  const auto voxelized = [&](const auto& run) {
    DensityVolume volume = tb::unit_grid(glm::ivec3(12));
    run(cube4::Pass{mesh, volume, filter, 0});
    return tb::Numbers(volume.voxels.span().begin(), volume.voxels.span().end());
  };
  const tb::Record pins = tb::isolated([&](tb::Record& record) {
    record.numbers["volume"] = voxelized([&](const cube4::Pass& pass) {
      sc_core::sc_clock clock("clock", 10, SC_NS);
      tb::VoxelizerBench<4> bench("bench", clock, pass);
      bench.takes = [&] { return random.chance(0.5); };
      sc_core::sc_start();
    });
  });
  CHECK((pins.numbers.at("volume") == voxelized([](const cube4::Pass& pass) {
           cube4::make_functional_engine(1)->run(pass, [](double) {});
         })));
}

/// Runs a module for some cycles, with `inputs(pin)` giving each input's next value.
template <class Kind, class Start, class Inputs>
void drive(Start start, Inputs inputs, int cycles, const Settings& settings = {}) {
  sc_core::sc_clock clock("clock", 10, SC_NS, 0.5, 5, SC_NS);
  Kind module("unit", settings);
  module.clk_i(clock);
  for (Pin* pin : module.pins()) pin->leave_open();
  start(module);
  for (int cycle = 0; cycle < cycles; ++cycle) {
    for (Pin* pin : module.pins()) {
      std::vector<std::uint32_t> words(pin->words.size());
      for (int word = 0; 32 * word < pin->bits; ++word)
        words[word] =
            inputs(*pin) & (pin->bits < 32 * word + 32 ? (1U << pin->bits % 32) - 1 : ~0U);
      pin->tie(words);
    }
    sc_core::sc_start(10, SC_NS);
  }
}

/// Raises an input after a wait of two periods, which is at the instant of an edge.
struct LateSender : sc_core::sc_module {
  SC_HAS_PROCESS(LateSender);
  LateSender(const sc_core::sc_module_name& name, Pin& input) : sc_module(name), pin(input) {
    SC_THREAD(send);
  }
  void send() {
    wait(20, SC_NS);
    pin.tie({1, 0});
  }
  Pin& pin;
};

TEST_CASE("pins: a mistake in the testbench gets a message that names it") {
  const tb::PassFixture fixture(tb::noise(glm::ivec3(4), 1), "");
  const auto fails = [](const std::function<void()>& body, const std::string& message) {
    CHECK_THROWS_WITH(tb::isolated([&](tb::Record&) { body(); }), Contains(message));
  };
  const auto start = [&](auto& module) { module.start(fixture.pass); };
  const auto idle = [](auto&) {};
  const auto ones = [](const Pin&) { return 1U; };
  fails(
      [] {
        sc_core::sc_clock clock("clock", 10, SC_NS);
        Cone<4> cone("cone");
        cone.clk_i(clock);
        for (Pin* pin : cone.pins()) {
          if (pin != &cone.ray_i) pin->leave_open();
        }
        sc_core::sc_start(1, SC_NS);
      },
      "cone.ray_i");
  fails([&] { drive<Trilin<4>>(idle, ones, 2); },
        "unit: cycle 0: the testbench sent an entry before any pass had begun");
  fails(
      [&] {
        drive<Trilin<4>>(
            start, [](const Pin&) { return 999U; }, 2);
      },
      "sent slice 999, and this pass has none beyond 3");
  fails([&] { drive<WriteBack<4>>(idle, ones, 2); }, "has no read under way");
  fails([&] { drive<DistanceUnit<4>>(idle, ones, 2); }, "must have the move 0");
  fails([&] { drive<SliceBuffer<4>>(idle, ones, 2); }, "the job needs no more");
  for (const char* wrong : {"memory.timing=pc133", "pipelines=5"}) {
    const std::string key = split(wrong, "=").front();
    fails([&] { drive<Cfb<4>>(start, ones, 1, settings_of(tb::settings_with(wrong))); }, key);
  }
  Settings shallow;
  shallow.sim.channel_depth = 0;
  fails([&] { drive<Cfb<4>>(start, ones, 1, shallow); }, "channel.depth");
  // The ready signal rises too late for the sender to see it.
  fails(
      [&] {
        sc_core::sc_clock clock("clock", 10, SC_NS);
        Scanner<4> scanner("scanner");
        scanner.clk_i(clock);
        for (Pin* pin : scanner.pins()) pin->leave_open();
        scanner.rst_ni.tie({1, 0});
        const LateSender sender("sender", scanner.in_valid_i);
        sc_core::sc_start(50, SC_NS);
      },
      "at the same instant as the clock rises");
}

// The sanitizers' build is what sees a fault here.
TEST_CASE("pins: nonsense on the inputs gives an error or nonsense, and no crash") {
  const int seed = GENERATE(range(0, 6));
  const tb::PassFixture fixture(tb::noise({7, 6, 20}, 1), "view.azimuth=20 cut.hither=0");
  const cube4::renderer::Pass slices(fixture.scene);
  Rows rays(4 * slices.rays.y, slices.rays.x);
  const auto survives = [&]<class Kind>(std::type_identity<Kind>) {
    const tb::Record record = tb::isolated([&](tb::Record& result) {
      sc_core::sc_report_handler::set_actions("cubesim", sc_core::SC_DO_NOTHING);
      tb::Random random(seed);
      const auto start = [&](Kind& module) {
        if constexpr (std::derived_from<Kind, Cube3Module>) module.start(fixture.pass);
        if constexpr (std::derived_from<Kind, CompositingModule>) {
          module.start(slices, rays);
        } else if constexpr (std::derived_from<Kind, RendererModule>) {
          module.start(slices);
        }
      };
      drive<Kind>(
          start,
          [&](Pin& pin) {
            if (pin.port().basename() == std::string("rst_ni")) return 1U;
            return static_cast<std::uint32_t>(
                random.between(0, pin.bits == 16 ? 4 + 3 * seed : 1 << 30));
          },
          300);
      result.numbers["ran"] = {1};
    });
    CHECK(record["ran"] == 1);
  };
  [&]<template <int> class... Kind>() {
    (survives(std::type_identity<Kind<4>>()), ...);
  }.template
  operator()<Cfb, FastBus, SkewedBuffer, Trilin, AbcShader, Cone, Cube3WithController, Voxelizer,
             DensityLut, WriteBack, Fetch, Interpolator, Shader, CutFilter, Compositor, Renderer>();
}

TEST_CASE(
    "pins: the fast path names a port that has no channel, and says why sc_start moves nothing") {
  const tb::PassFixture fixture(tb::noise(glm::ivec3(4), 1), "");
  const RunContext context;
  CHECK_THROWS_WITH(tb::isolated([&](tb::Record&) {
                      sim::Simulation simulation("bench", tb::bench_settings(4), context);
                      cube3::Sequencer sequencer("sequencer", simulation.clock(), 4);
                      cube3::Trilin trilin("trilin", simulation.clock(), 4);
                      sequencer.start(fixture.pass);
                      trilin.start(fixture.pass);
                      simulation.run();
                    }),
                    Contains("to send to its port out, which no channel is bound to") &&
                        Contains("for data from its port in"));
  CHECK_THROWS_WITH(tb::isolated([&](tb::Record&) {
                      sc_core::sc_report_handler::set_actions("cubesim", sc_core::SC_THROW);
                      const sim::Simulation simulation("bench", tb::bench_settings(4), context);
                      sc_core::sc_start(1, SC_NS);
                    }),
                    Contains("bench moves only in its own run()"));
}

}  // namespace
}  // namespace cubesim::pins
