#include "cube4/density_lut.hpp"

#include <catch2/catch.hpp>
#include <cmath>

#include "support/bench.hpp"
#include "support/random.hpp"

namespace cubesim::cube4 {
namespace {

using namespace tb;

TEST_CASE("density_lut: within a code of the filter, from the core to out of reach") {
  constexpr int kLanes = 19;
  constexpr int kItems = 300;
  Settings settings;
  settings.thickness = GENERATE(0, 2, 150);
  const Filter filter(settings);
  Random random(1);
  RowsOf<std::int32_t> rows(kItems * Nearest::kRows, kLanes);
  std::vector<Nearest> items;
  Numbers expected;
  for (int item = 0; item < kItems; ++item) {
    const Lanes own{rows[item * Nearest::kRows], rows.stride()};
    items.push_back({{}, 0, own});
    for (int lane = 0; lane < kLanes; ++lane) {
      own[Nearest::kRegion][lane] = random.between(0, 7);
      const double wanted = std::max(filter.reach - settings.width * random.real(-0.1, 1.1), 0.0);
      const std::array<double, 3> shares = {0.6, 0.48, 0.64};
      for (int part = 0; part < 3; ++part) {
        own[Nearest::kNormal + part][lane] =
            static_cast<int>(std::ldexp(wanted * shares[part] / filter.unit, kOperandFractionBits) +
                             random.real(0, 1));
      }
      const double given = filter.unit * std::ldexp(std::hypot(own[Nearest::kNormal][lane],
                                                               own[Nearest::kAcross][lane],
                                                               own[Nearest::kAlong][lane]),
                                                    -kOperandFractionBits);
      expected.push_back(own[Nearest::kRegion][lane] == 0
                             ? 0
                             : 255 * std::clamp((filter.reach - given) / settings.width, 0.0, 1.0));
    }
  }
  VoxelCounts counts;
  const Record run = run_bench<Nearest, Densities>(
      bench_settings(kLanes),
      [&](sim::Clock& clock) {
        return std::make_unique<DensityLut>("density_lut", clock, kLanes, filter, counts);
      },
      [](DensityLut&) {}, items, kItems,
      [](const Densities& beam, Numbers& values) {
        values.insert(values.end(), beam.lanes[Densities::kDensity],
                      beam.lanes[Densities::kDensity] + kLanes);
      });
  CHECK_THAT(run.numbers.at("values"), Catch::Matchers::Approx(expected).margin(1));
  CHECK(run.numbers.at("received") == sequence(kTwoChannels + kFilterLatency, kItems));
}

}  // namespace
}  // namespace cubesim::cube4
