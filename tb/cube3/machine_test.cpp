// The whole of Cube-3: its cycles against closed forms, and its engines against each other.
#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "base/simd.hpp"
#include "scene/builtin_volumes.hpp"
#include "sim/channel.hpp"
#include "support/scenes.hpp"

namespace cubesim::cube3 {
namespace {

using namespace tb;

std::string random_machine(Random& random, const Volume& volume) {
  std::string how = fmt::format("pipelines={} ", random.between(1, volume.longest_side()));
  how += fmt::format("memory.mapping={} ", random.pick({"skewed", "linear", "blocked", "xor"}));
  how += fmt::format("buffers.mapping={} ", random.pick({"skewed", "skewed", "blocked", "xor"}));
  how += fmt::format("bus.mhz={} ", random.pick({100.0, random.real(20, 400)}));
  how += fmt::format("bus.cycles_per_beam={} ", random.pick({1, 3}));
  how += fmt::format("channel.depth={} ", random.pick({1, 2, 2, 20}));
  return how + fmt::format("stall.probability={} ", random.pick({0.0, 0.2, 0.7}));
}

Numbers pixels(const Image& image) {
  return {image.rgb.begin(), image.rgb.end()};
}

TEST_CASE("machine: systemc gives the functional picture, and every unit's cycles add up") {
  Random random(GENERATE(range(0, 150)));
  const Volume volume = random_volume(random);
  const std::string picture = random_picture(random);
  const std::string machine = random_machine(random, volume);
  CAPTURE(volume.size.x, volume.size.y, volume.size.z, picture, machine);
  const Record run = simulate(volume, picture + machine);
  CHECK((run.numbers.at("image") == pixels(render(volume, picture))));

  std::map<std::string, double> totals;
  for (const auto& [name, value] : run.numbers) {
    if (name.starts_with("units.") && !name.ends_with("utilisation")) {
      totals[name.substr(0, name.find('.', 6))] += value[0];
    }
  }
  CHECK(totals.size() == 7);
  for (const auto& [unit, total] : totals) CHECK(total == run["cycles"]);
}

TEST_CASE("machine: every instruction set gives the same bits") {
  Random random(GENERATE(range(200, 260)));
  const Volume volume = random_volume(random);
  const std::string picture = random_picture(random);
  CAPTURE(picture);
  const Image fastest = render(volume, picture);
  for (const std::string& name : available_simd()) {
    select_simd(name);
    CHECK((render(volume, picture) == fastest));
  }
  select_simd("auto");
}

TEST_CASE("machine: random stalls change the cycles and never the picture") {
  const Volume volume = make_builtin_volume("builtin:phantom:24");
  const std::string view = "image.size=48 view.azimuth=40 view.elevation=30 view.fov=30 ";
  const Record calm = simulate(volume, view);
  const Record first = simulate(volume, view + "stall.probability=0.3");
  const Record second = simulate(volume, view + "stall.probability=0.3 stall.seed=2");
  CHECK(first["cycles"] > 1.3 * calm["cycles"]);
  CHECK(first["cycles"] != second["cycles"]);
  CHECK((first.numbers.at("image") == calm.numbers.at("image")));
  CHECK((second.numbers.at("image") == calm.numbers.at("image")));
  for (const char* unit :
       {"sequencer", "cfb", "fast_bus", "skewed_buffer", "trilin", "abc_shader", "cone"}) {
    for (const char* counter : {"busy", "idle", "stalls.output"}) {
      CHECK(first[fmt::format("units.{}.{}", unit, counter)] > 0);
    }
  }
}

TEST_CASE("machine: skewed memory has no conflict from any view at any pipeline count") {
  const Volume volume({23, 19, 21});
  const int pipelines = GENERATE(range(1, 24));
  Random random(pipelines);
  for (int view = 0; view < 6; ++view) {
    const std::string how =
        random_view(random) + fmt::format("image.size=16 pipelines={}", pipelines);
    CAPTURE(how);
    const Record run = simulate(volume, how);
    CHECK(run["memory.conflicts"] == 0);
    CHECK(run["buffers.conflicts"] == 0);
    if (how.find("view.fov=0 ") != std::string::npos) CHECK(run["memory.reads"] == 23 * 19 * 21);
  }
}

TEST_CASE("machine: linear and blocked memory have the conflicts of their closed forms") {
  const Volume volume({12, 24, 10});
  const int pipelines = GENERATE(1, 4, 7, 24);
  const auto run = [&](const char* how) {
    return simulate(volume, fmt::format("image.size=8 pipelines={} {}", pipelines, how));
  };
  CHECK(run("memory.mapping=linear view.azimuth=20")["memory.conflicts"] == 0);
  CHECK(run("memory.mapping=linear view.elevation=70")["memory.conflicts"] == 0);

  // Seen along x, a beam runs along y in one module, and only each part's first voxel is prompt.
  const Record across = run("memory.mapping=linear view.azimuth=80 view.elevation=10");
  CHECK(across["memory.conflicts"] == 12 * 10 * (24 - divide_up(24, pipelines)));
  CHECK(across["units.cfb.stalls.conflict"] == across["memory.conflicts"]);
  CHECK(across["cycles"] > 12 * 24 * 10);
  if (pipelines > 1) CHECK(across.texts.at("bottleneck") == "cfb");

  if (pipelines % 4 == 0) {
    CHECK(run("memory.mapping=blocked")["memory.conflicts"] == 12 * 24 * 10 * 0.75);
  }
}

TEST_CASE("machine: an axis-aligned frame takes one plane, every ray, and the latencies") {
  const int side = GENERATE(16, 33);
  const int pipelines = GENERATE(1, 5, 16);
  const int parts = divide_up(side, pipelines);
  const int channels = 7 + 2 * sim::kSynchronizerStages;
  const int latencies = kCfbLatency + kBusLatency + kBufferLatency + kTrilinLatency +
                        kShaderLatency + 1 + cone_levels(side);
  const Record run =
      simulate(Volume(glm::ivec3(side)), fmt::format("image.size=8 pipelines={}", pipelines));
  CHECK(run["cycles"] == side * parts + (side + 3) * (side + 2) * parts + channels + latencies);
  CHECK(run["frames_per_second"] == Approx(100e6 / run["cycles"]));
  CHECK(run["bus.transfers"] == side * side * parts);
  CHECK(run["samples"] == side * side * side);
  CHECK(run["buffers.writes"] == side * side * side);
  CHECK(run["buffers.reads"] == 2 * (side + 3) * (side + 2) * side);
}

TEST_CASE("machine: a diagonal view pays for four times the rays") {
  const Record run =
      simulate(Volume(glm::ivec3(64)), "image.size=8 view.azimuth=45 view.elevation=35.264");
  CHECK(run["cycles"] == Approx(4 * 64 * 64).epsilon(0.04));
  CHECK(run["memory.reads"] == 64 * 64 * 64);
}

TEST_CASE("machine: a slow bus sets the frame rate on its own clock") {
  const double clock_mhz = GENERATE(50, 100, 333);
  const Record run = simulate(
      Volume(glm::ivec3(64)),
      fmt::format("image.size=8 clock.mhz={} bus.mhz=50 bus.cycles_per_beam=8", clock_mhz));
  CHECK(run["frames_per_second"] == Approx(50e6 / (64 * 64 * 8)).epsilon(0.01));
  CHECK(run.texts.at("bottleneck") == "fast_bus");
  CHECK(run["units.fast_bus.utilisation"] > 0.99);
}

}  // namespace
}  // namespace cubesim::cube3
