// Cube-4's renderer: its cycles, and its two engines against each other.
#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "base/simd.hpp"
#include "cube4/renderer/constants.hpp"
#include "cube4/renderer/random_cuts.hpp"
#include "scene/builtin_meshes.hpp"
#include "study/render_run.hpp"
#include "support/series.hpp"

namespace cubesim::cube4::renderer {
namespace {

using namespace tb;

TEST_CASE("cube4: no pipeline count, mapping, DRAM or stall changes a pixel") {
  Random random(GENERATE(range(0, 120)));
  const Volume volume = random_volume(random);
  std::string appearance = random_picture(random) + "arch=cube4 view.fov=0 ";
  appearance += random_cuts(random);
  std::string machine = random_memory(random);
  machine += fmt::format("pipelines={} ", random.pick({1, 2, 3, 4, 8, 33, 64, 100}));
  machine += fmt::format("memory.mapping={} ", random.pick({"skewed", "linear", "blocked", "xor"}));
  machine += fmt::format("channel.depth={} ", random.between(1, 4));
  machine += fmt::format("stall.probability={}", random.pick({0.0, 0.4}));
  CAPTURE(volume.size.x, volume.size.y, volume.size.z, appearance, machine);
  const Record run = simulate(volume, appearance + machine);
  CHECK(picture_of(run, "image") == render(volume, appearance));
  CHECK(run["memory.reads"] == volume.voxels.size());
  if (machine.find("skewed") != std::string::npos) CHECK(run["memory.conflicts"] == 0);
}

TEST_CASE("cube4: nor does the thread count or the instruction set") {
  Random random(GENERATE(range(0, 30)));
  const Volume volume = random_volume(random);
  std::string appearance = random_picture(random) + "arch=cube4 view.fov=0 ";
  appearance += random_cuts(random);
  const Image first = render(volume, appearance);
  const Record threaded = isolated([&](Record& record) {
    study::Settings settings = settings_with("engine=functional " + appearance);
    const Image image = study::render(volume, settings, {.threads = 3}).image;
    record.numbers["image"].assign(image.rgb.begin(), image.rgb.end());
  });
  CHECK(picture_of(threaded, "image") == first);
  for (const std::string& name : available_simd()) {
    select_simd(name);
    CHECK(render(volume, appearance) == first);
  }
  select_simd("auto");
}

TEST_CASE("cube4: a frame takes a cycle for each partial beam, from any view and with any cuts") {
  const int pipelines = GENERATE(1, 4, 7, 20);
  Random random(pipelines);
  const std::string how =
      random_view(random) +
      fmt::format("arch=cube4 view.fov=0 image.size=8 pipelines={} ", pipelines);
  const int parts = divide_up(20, pipelines);
  const int lag = parts * 21 + 1;
  constexpr int kChannels = 6;
  const int latencies =
      1 + kSliceBufferLatency + kInterpolatorLatency + kShaderLatency + kCutFilterLatency;
  for (const char* cuts : {"", "cut.planes=1,2,3,0"}) {
    const Record run = simulate(Volume(glm::ivec3(20)), how + cuts);
    CHECK(run["cycles"] == parts * 20 * 20 + lag + latencies + kChannels);
    CHECK(run["samples"] == 20 * 20 * 20);
    CHECK(run["units.cut_distance.busy"] == (*cuts == 0 ? 0 : parts * 20 * 20));
  }
}

TEST_CASE("cube4: every unit's accounts fill, and add up to the cycles") {
  const Record run = render_series(
      noise_steps(glm::ivec3(16), 3),
      "arch=cube4 image.size=8 stall.probability=0.3 cut.yon=2 voxelizer.placement=fit "
      "memory.timing=pc100 memory.queue_depth=2 memory.mapping=blocked",
      make_builtin_mesh("builtin:sphere-1"));
  for (const std::string unit :
       {"sequencer", "controller", "slice_buffer", "interpolator", "shader", "cut_setup",
        "cut_scanner", "cut_distance", "cut_filter", "compositor", "second_port", "copier"}) {
    double sum = 0;
    for (const auto& [name, values] : run.numbers) {
      if (!name.starts_with("units." + unit + ".") || name.ends_with("utilisation")) continue;
      CAPTURE(name);
      CHECK(values[0] > 0);
      sum += values[0];
    }
    CHECK(sum == run["cycles"]);
  }
}

TEST_CASE("cube4: with a mesh, both kinds of pipelines draw the functional engine's frames") {
  Random random(GENERATE(range(0, 50)));
  const std::vector<Volume> volumes = noise_steps(
      {random.between(6, 18), random.between(6, 18), random.between(6, 18)}, random.pick({1, 4}));
  const Mesh mesh = make_builtin_mesh("builtin:sphere-1");
  std::string appearance =
      random_view(random) +
      "arch=cube4 view.fov=0 image.size=32 series.frames=4 "
      "transfer.function=translucent voxelizer.placement=fit voxelizer.width=1.5 ";
  appearance += random_cuts(random);
  for (const char* option : {"motion.degrees=100 ", "motion.translation=40,0,3 ",
                             "mesh.opacity=0.4 ", "mesh.cut=true ", "voxelizer.fill=true "}) {
    if (random.chance(0.4)) appearance += option;
  }
  std::string machine = random_memory(random);
  if (random.chance(0.5)) machine += random_acquisition(random);
  machine += fmt::format("pipelines={} ", random.between(1, 9));
  machine += fmt::format("voxelizer.pipelines={} ", random.pick({"shared", "separate"}));
  machine += fmt::format("stall.probability={}", random.pick({0.0, 0.3}));
  CAPTURE(appearance, machine);
  const Record timed = render_series(volumes, appearance + machine, mesh);
  CHECK(pictures_among(timed, render_series(volumes, appearance + "engine=functional", mesh)) ==
        timed["frames.drawn"]);
}

TEST_CASE("cube4: shared pipelines take turns, and separate ones contend for the memory") {
  const std::vector<Volume> scan = noise_steps(glm::ivec3(48), 1);
  const Mesh mesh = make_builtin_mesh("builtin:sphere-2");
  const std::string how =
      "arch=cube4 image.size=8 voxelizer.placement=fit mesh.scale=0.6 series.frames=6 ";
  const double drawing = render_series(scan, how)["cycles"];
  const Record still = render_series(scan, how, mesh);
  CHECK(still["triangles_set_up"] == 32);
  CHECK(still["units.copier.busy"] == 0);

  const Record shared = render_series(scan, how + "motion.degrees=90", mesh);
  const Record separate =
      render_series(scan, how + "motion.degrees=90 voxelizer.pipelines=separate", mesh);
  CHECK(shared["triangles_set_up"] == 6 * 32);
  CHECK(shared["memory.ports.render.contention"] == 0);
  CHECK(shared["cycles"] >
        drawing + shared["units.scanner.busy"] + 2 * shared["units.copier.busy"]);
  CHECK(shared["memory.ports.copy_write.requests"] > 0);
  CHECK(separate["memory.ports.render.contention"] > 0);
  CHECK(separate["memory.ports.voxelize.contention"] > 0);
  CHECK(separate["cycles"] < 0.9 * shared["cycles"]);
  CHECK(separate["cycles"] > separate["memory.requests"]);
}

}  // namespace
}  // namespace cubesim::cube4::renderer
