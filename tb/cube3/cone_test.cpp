#include "cube3/cone.hpp"

#include <catch2/catch.hpp>

#include "support/bench.hpp"
#include "support/scenes.hpp"

namespace cubesim::cube3 {
namespace {

using namespace tb;

constexpr int kRays = 20;

/// Random rays with runs of empty samples, faint enough that the back still shows.
Rows random_rays(int slices) {
  Random random(slices);
  Rows rows(4 * kRays, slices);
  for (int ray = 0; ray < kRays; ++ray) {
    const int first = random.between(0, slices - 1);
    for (int slice = first; slice < random.between(first + 1, 4 * slices) && slice < slices;
         ++slice) {
      const int alpha =
          random.chance(0.2) ? 0 : random.between(1, random.pick({2000, 2000, kMaxVoxel}));
      for (int channel = 0; channel < 4; ++channel) {
        rows[4 * ray + channel][slice] =
            static_cast<std::uint16_t>(channel == 3 ? alpha : random.between(0, alpha));
      }
    }
  }
  return rows;
}

Record run_cone(const std::string& projection, int slices, int pipelines, double stalls = 0) {
  const PassFixture view(Volume({1, 1, slices}), "render.projection=" + projection);
  const Rows rows = random_rays(slices);
  std::vector<Leaves> items;
  for (int ray = 0; ray < kRays; ++ray) {
    for (int first = 0; first < slices; first += pipelines) {
      Leaves leaves{{ray, 0, {first, std::min(first + pipelines, slices)}}, {}, {}};
      for (int channel = 0; channel < 4; ++channel) {
        leaves.rgba[channel] = rows[4 * ray + channel] + first;
      }
      for (int lane = 0; lane < leaves.at.slices.size(); ++lane) {
        if (leaves.rgba[3][lane] != 0) leaves.live = hull(leaves.live, {lane, lane + 1});
      }
      items.push_back(leaves);
    }
  }
  return run_bench<Leaves, Pixel>(
      bench_settings(pipelines, stalls),
      [](sim::Clock& clock) { return std::make_unique<Cone>("cone", clock); },
      [&](Cone& cone) { cone.start(view.pass); }, items, kRays,
      [](const Pixel& pixel, Numbers& values) {
        values.insert(values.end(), pixel.rgba.begin(), pixel.rgba.end());
      });
}

/// One channel of a pixel, a sample at a time, in floating point.
double in_sequence(const std::string& projection, const std::uint16_t* channel,
                   const std::uint16_t* alpha, int slices) {
  double value = 0;
  double through = 1;
  bool met = false;
  for (int slice = 0; slice < slices; ++slice) {
    if (projection == "composite") value += through * channel[slice];
    if (projection == "max") value = std::max<double>(value, channel[slice]);
    if (projection == "xray") {
      value += channel[slice] / static_cast<double>(std::bit_ceil<unsigned>(slices));
    }
    if (alpha[slice] != 0 && (projection == "last" || (projection == "first" && !met))) {
      value = channel[slice];
    }
    through *= 1 - alpha[slice] / 65536.0;
    met = met || alpha[slice] != 0;
  }
  return value;
}

TEST_CASE("cone: a pixel follows its ray's last part by a cycle and the depth of the tree") {
  const auto [slices, levels] = GENERATE(table<int, int>({{1, 0}, {8, 3}, {9, 4}, {100, 7}}));
  const int parts = divide_up(slices, 8);
  CHECK(run_cone("max", slices, 8).numbers.at("received") ==
        sequence(parts - 1 + kTwoChannels + 1 + levels, kRays, parts));
}

TEST_CASE("cone: each projection equals its definition, with the same bits at any width") {
  const std::string projection = GENERATE("composite", "max", "first", "last", "xray");
  const int slices = GENERATE(5, 64, 150);
  CAPTURE(projection, slices);
  const Rows rows = random_rays(slices);
  Numbers expected;
  for (int row = 0; row < 4 * kRays; ++row) {
    expected.push_back(in_sequence(projection, rows[row], rows[row | 3], slices));
  }

  const Numbers whole = run_cone(projection, slices, slices).numbers.at("values");
  // Compositing rounds once at each node, and an x-ray by a half at each level.
  const double rounding = projection == "composite" ? slices / 2.0 : projection == "xray" ? 4 : 0;
  CHECK_THAT(whole, Catch::Matchers::Approx(expected).epsilon(0).margin(rounding));
  for (const int pipelines : {1, 3, 32}) {
    CHECK(run_cone(projection, slices, pipelines, 0.5).numbers.at("values") == whole);
  }
}

}  // namespace
}  // namespace cubesim::cube3
