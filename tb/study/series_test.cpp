// Time steps through the second port, on both machines.
#include "support/series.hpp"

#include <fmt/format.h>

#include <catch2/catch.hpp>

namespace cubesim::tb {
namespace {

constexpr double kCyclesASecond = 100e6;
constexpr int kSteps = 24;
constexpr int kBeams = 16 * 16 * 4;  // Partial ones, in a step.

std::string each_machine() {
  return GENERATE("arch=cube3 ", "arch=cube4 ") + std::string("pipelines=4 image.size=16 ");
}

std::string every(double cycles) {
  return fmt::format("acquisition.rate={} ", kCyclesASecond / cycles);
}

const std::vector<Volume>& steps() {
  static const std::vector<Volume> all = noise_steps(glm::ivec3(16), kSteps);
  return all;
}

TEST_CASE("series: no memory, rate or stall changes the picture of a step") {
  Random random(GENERATE(range(0, 80)));
  const std::vector<Volume> volumes =
      noise_steps({random.between(1, 14), random.between(1, 14), random.between(1, 14)}, 5);
  const bool cube4 = random.chance(0.5);
  const std::string appearance = random_picture(random) + (cube4 ? "arch=cube4 view.fov=0 " : "") +
                                 random.pick({"", "turntable.degrees=200 "});
  std::string machine = random_memory(random);
  machine += random_acquisition(random);
  machine += fmt::format("pipelines={} ", random.between(1, 9));
  machine += fmt::format("memory.mapping={} ", random.pick({"skewed", "linear", "blocked", "xor"}));
  machine += fmt::format("stall.probability={}", random.pick({0.0, 0.3}));
  CAPTURE(appearance, machine);
  const Record timed = render_series(volumes, appearance + machine);
  CHECK(pictures_among(timed, render_series(volumes, appearance + "engine=functional")) ==
        timed["frames.drawn"]);
  CHECK(timed["frames.drawn"] + timed["frames.dropped"] == 5);
  CHECK(timed.numbers.contains("image-0004.png"));
  const bool paced = machine.find("rate") != std::string::npos;
  if (!paced) CHECK(timed["frames.dropped"] == 0);
  if (!paced || machine.find("double") != std::string::npos) CHECK(timed["frames.torn"] == 0);
}

TEST_CASE("series: each frame is its own step's picture") {
  const std::string how = each_machine() + "render.projection=max ";
  const Record all = render_series(steps(), how + "series.frames=26");
  CHECK(picture_of(all, "image-0007.png") == render(steps()[7], how));
  CHECK(picture_of(all, "image-0025.png") == render(steps()[1], how));
  CHECK(picture_of(all, "image-0007.png") != picture_of(all, "image-0008.png"));
}

TEST_CASE("series: a slow source sets the rate, and nothing is lost or contended") {
  const std::string how = each_machine() + GENERATE("acquisition.buffering=single ", "");
  const double period = GENERATE(4000.0, 1e9);
  const Record run = render_series(steps(), how + every(period));
  CHECK(run["frames.sustained_per_second"] == Approx(kCyclesASecond / period).epsilon(1e-4));
  CHECK(run["frames.drawn"] == kSteps);
  CHECK(run["frames.torn"] == 0);
  CHECK(run["memory.contention"] == 0);
  CHECK(run["memory.writes"] == kSteps * 16 * 16 * 16);
  CHECK(run["units.second_port.busy"] == kSteps * kBeams);
  CHECK(run.numbers.at("starts")[5] == Approx(5 * period + kBeams).margin(5));
}

TEST_CASE("series: a source that waits gets a read and a write of each beam from one memory") {
  const std::string how = "arch=cube4 pipelines=4 image.size=16 ";
  const Record two = render_series(steps(), how);
  const Record one = render_series(steps(), how + "acquisition.buffering=single");
  CHECK(kCyclesASecond / two["frames.sustained_per_second"] == Approx(2 * kBeams).epsilon(0.05));
  CHECK(two["memory.ports.render.contention"] > 0.9 * (kSteps - 1) * kBeams);
  CHECK(two["memory.ports.acquire.contention"] > 0);
  CHECK(one["memory.contention"] == 0);
  const double alone = render_series(steps(), how + "time.step=0")["cycles"];
  CHECK(kCyclesASecond / one["frames.sustained_per_second"] == Approx(alone + kBeams).margin(8));
}

TEST_CASE("series: two buffers drop the steps that a slow renderer misses, and one buffer tears") {
  // The bus makes a frame last 2.5 periods, and leaves the memory nearly free.
  const std::string how = "pipelines=4 image.size=16 bus.cycles_per_beam=10 " + every(4 * kBeams);
  const Record two = render_series(steps(), how);
  CHECK(two["frames.torn"] == 0);
  CHECK(kCyclesASecond / two["frames.sustained_per_second"] == Approx(10 * kBeams).epsilon(0.12));
  CHECK(two["frames.dropped"] == Approx(kSteps * 0.6).margin(1.5));
  const Record one = render_series(steps(), how + "acquisition.buffering=single");
  CHECK(one["frames.dropped"] > 0);
  CHECK(one["frames.torn"] == one["frames.drawn"] - 1);
}

TEST_CASE("series: one buffer tears once the next step comes before a frame has been read") {
  const std::string how =
      "arch=cube4 pipelines=4 image.size=16 view.azimuth=180 acquisition.buffering=single ";
  CHECK(render_series(steps(), how + every(2 * kBeams + 120))["frames.torn"] == 0);
  CHECK(render_series(steps(), how + every(2 * kBeams - 20))["frames.torn"] > 0);
}

TEST_CASE("series: steps that arrive faster than the port can write them are dropped there") {
  const Record run = render_series(steps(), each_machine() + every(1));
  CHECK(run["memory.writes"] == 2 * 16 * 16 * 16);
  CHECK(run["frames.drawn"] == 2);
}

TEST_CASE("series: a turntable is its views in turn, with no second port") {
  const std::string how = each_machine() + "view.elevation=20 ";
  const std::vector<Volume> still = noise_steps({9, 12, 7}, 1);
  const Record turn =
      render_series(still, how + "view.azimuth=10 turntable.degrees=180 series.frames=3");
  double cycles = 0;
  for (int frame = 0; frame < 3; ++frame) {
    const Record view = render_series(still, how + fmt::format("view.azimuth={}", 10 + 60 * frame));
    CHECK(picture_of(turn, fmt::format("image-000{}.png", frame)) == picture_of(view));
    cycles += view["cycles"];
  }
  CHECK(turn["cycles"] == cycles + 2);
  CHECK(turn["memory.writes"] == 0);
  CHECK(turn["frames_per_second"] == Approx(3 / turn["seconds"]));
}

}  // namespace
}  // namespace cubesim::tb
