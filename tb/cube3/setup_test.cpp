// The time to load the chip, against the sizes of its tables.
#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "support/scenes.hpp"
#include "support/series.hpp"

namespace cubesim::cube3 {
namespace {

using namespace tb;

double setup_of(const Record& run) {
  return run.numbers.at("setup.cycles").at(0);
}

TEST_CASE("set-up: a view along an axis takes a cycle for each word, and three more") {
  const Volume volume = noise({5, 6, 7}, 1);
  constexpr int kRegisters = 48 + 1;  // And the write that starts the pass.
  constexpr int kForRays = 8 + 6;     // Spans of discrete rays, and visible slices.
  constexpr int kForScanlines = 3 * 8 + 7;
  constexpr int kForSlices = 8 + 2 * 4 + 7;  // Factors, weights and shear. 4 lanes pad 7 to 8.
  constexpr int kTemplates = kRegisters + kForRays + kForScanlines + kForSlices + 3;
  const std::string how = "pipelines=4 image.size=8 ";
  CHECK(setup_of(simulate(volume, how + "render.projection=max")) == kTemplates);
  CHECK(setup_of(simulate(volume, how)) == kTemplates + 1024 + 1024 + 4096);
  CHECK(setup_of(simulate(volume, how + "transfer.gradient=edges")) ==
        kTemplates + 16 * 1024 + 1024 + 4096);
}

TEST_CASE("set-up: a later frame loads neither the roots nor the highlights again") {
  const std::vector<Volume> steps = noise_steps({5, 6, 7}, 3);
  const std::string how = "pipelines=4 image.size=8 ";
  const double first = setup_of(simulate(steps.front(), how));
  CHECK(setup_of(render_series(steps, how)) == first + 2 * (first - 1024 - 4096));
}

TEST_CASE("set-up: it needs no voxels, and the frame rate with it is that of both times") {
  Random random(GENERATE(range(0, 20)));
  const Volume volume = random_volume(random);
  const std::string how =
      random_picture(random) +
      fmt::format("pipelines={} channel.depth={} ", random.between(1, 20), random.between(1, 4));
  CAPTURE(how);
  const Record run = simulate(volume, how);
  CHECK(setup_of(run) == setup_of(simulate(volume, how + "engine=timing")));
  const double cycles = run.numbers.at("cycles").at(0);
  CHECK(run.numbers.at("setup.frames_per_second").at(0) ==
        Approx(run.numbers.at("frames_per_second").at(0) * cycles / (cycles + setup_of(run))));
}

}  // namespace
}  // namespace cubesim::cube3
