// Times a machine of 8 pipelines on the fast path or behind pins, with the memory and the host of
// an ordinary testbench. Prints the seconds and the cycles: pins_peer MACHINE fast|pins
#include <chrono>
#include <cstdio>
#include <string>

#include "cube3/engine.hpp"
#include "cube4/engine.hpp"
#include "cube4/renderer/engine.hpp"
#include "platform/pin_benches.hpp"
#include "scene/builtin_volumes.hpp"

namespace {

using namespace cubesim;

constexpr int kLanes = 8;

template <class Run>
void print_time(Run run) {
  const auto start = std::chrono::steady_clock::now();
  const double cycles = run();
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  std::printf("%f %.0f\n", elapsed.count(), cycles);
}

template <class Bench>
void time_pins(const Bench& bench) {
  print_time([&] {
    sc_core::sc_start();
    return static_cast<double>(bench.machine.cycles());
  });
}

Mesh fan_of_triangles(double side) {
  Mesh mesh;
  constexpr int kTriangles = 400;
  for (int index = 0; index < kTriangles; ++index) {
    const auto corner = [&](int of) {
      const double turn = 0.2 * of;
      return side * glm::dvec3(0.5 + 0.4 * std::cos(turn), 0.5 + 0.4 * std::sin(turn),
                               0.1 + 0.8 * of / (kTriangles + 32));
    };
    mesh.add({corner(index), corner(index + 1), corner(index + 31)});
  }
  return mesh;
}

}  // namespace

extern "C" int sc_main(int argc, char* argv[]) {
  if (argc != 3) return 2;
  const std::string machine = argv[1];
  const bool fast = argv[2] == std::string("fast");
  pins::Settings settings;
  settings.sim.pipelines = kLanes;
  settings.sim.runs_ahead = true;  // As on the command line.
  const RunContext context;
  const auto quiet = [](double) {};
  const Volume volume = make_builtin_volume("builtin:phantom:192");
  SceneSettings scene_settings;
  scene_settings.view.azimuth = 30;
  scene_settings.view.elevation = 20;
  const Scene scene(volume, scene_settings);
  const auto clock =
      fast ? nullptr : std::make_unique<sc_core::sc_clock>("clock", 10, sc_core::SC_NS);
  const auto time_fast = [](auto engine, auto run) {
    print_time([&] {
      run(*engine);
      return engine->conclude().number("cycles");
    });
  };

  if (machine == "cube3") {
    const cube3::Pass pass(scene, cube3::plan_view(scene, std::nullopt).front(), settings.cube3);
    cube::BasePlane plane = pass.base_plane();
    if (fast) {
      time_fast(cube3::make_systemc_engine({settings.cube3, settings.sim, settings.memory, {}}, {},
                                           context),
                [&](auto& engine) { engine.project(pass, plane, quiet); });
      return 0;
    }
    tb::Cube3Bench<kLanes> bench("bench", *clock);
    bench.start(pass, plane);
    time_pins(bench);
  } else if (machine == "cube4") {
    const cube4::renderer::Pass pass(scene);
    Rows rays(4 * pass.rays.y, pass.rays.x);
    if (fast) {
      time_fast(cube4::renderer::make_systemc_engine(
                    {settings.sim, settings.memory, {volume.size}, nullptr}, context),
                [&](auto& engine) { engine.project(pass, rays, quiet); });
      return 0;
    }
    tb::RendererBench<kLanes> bench("bench", *clock, settings, volume, pass, rays);
    time_pins(bench);
  } else {
    constexpr int kSide = 256;
    const Mesh mesh = fan_of_triangles(kSide);
    DensityVolume densities(glm::ivec3(kSide), Placement::upright(glm::dvec3(0), glm::dvec3(1)));
    const cube4::Filter filter(settings.voxelizer);
    const cube4::Pass pass{mesh, densities, filter, 0};
    if (fast) {
      time_fast(cube4::make_systemc_engine(
                    {settings.voxelizer, settings.sim, settings.memory, filter}, {}, context),
                [&](auto& engine) { engine.run(pass, quiet); });
      return 0;
    }
    tb::VoxelizerBench<kLanes> bench("bench", *clock, pass);
    time_pins(bench);
  }
  return 0;
}
