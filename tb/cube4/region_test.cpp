#include "cube4/region.hpp"

#include <catch2/catch.hpp>

#include "support/bench.hpp"

namespace cubesim::cube4 {
namespace {

using namespace tb;

TEST_CASE("region: each row of the paper's table, with its operands, after its latency") {
  // In sixteenths, for edges of 10: a to g, then the region and the operands normal, across, along.
  const std::vector<std::array<int, 11>> rows = {
      {-3, 5, 5, 5, 1, 1, 1, 1, 3, 0, 0},     {3, 5, 5, 4, 9, 9, -2, 2, 3, 2, 0},
      {3, 5, 4, 5, 9, -2, 9, 3, 3, 2, 0},     {3, 4, 5, 5, -2, 9, 9, 4, 3, 2, 0},
      {3, -1, 12, 13, -2, 9, -1, 5, 3, 2, 1}, {3, 14, -1, 1, -2, -1, 9, 6, 3, 2, 4},
      {3, 5, 11, -1, 9, -2, -2, 7, 3, 2, 1},  {99, 5, 5, 5, 0, 0, 0, 1, 64, 0, 0}};
  const Filter filter{Settings{}};
  const int sixteenth = 1 << (filter.point - 4);
  RowsOf<std::int32_t> lanes(static_cast<int>(rows.size()) * Distances::kRows, 1);
  std::vector<Distances> items;
  Numbers expected;
  for (const auto& row : rows) {
    const Lanes own{lanes[static_cast<int>(items.size()) * Distances::kRows], lanes.stride()};
    for (int plane = 0; plane < kPlanes; ++plane) own[plane][0] = row[plane] * sixteenth;
    own[Distances::kInBox][0] = 1;
    items.push_back({{}, 0, {10 * sixteenth, 10 * sixteenth, 10 * sixteenth}, own});
    expected.insert(expected.end(), row.begin() + kPlanes, row.end());
  }
  const Record run = run_bench<Distances, Nearest>(
      bench_settings(1),
      [&](sim::Clock& clock) { return std::make_unique<Region>("region", clock, 1, filter); },
      [](Region&) {}, items, items.size(),
      [](const Nearest& nearest, Numbers& values) {
        values.push_back(nearest.lanes[Nearest::kRegion][0]);
        for (int row = Nearest::kNormal; row < Nearest::kRows; ++row) {
          values.push_back(std::ldexp(nearest.lanes[row][0], 4 - kOperandFractionBits));
        }
      });
  CHECK_THAT(run.numbers.at("values"), Catch::Matchers::Approx(expected).margin(0.001));
  CHECK(run.numbers.at("received") == sequence(kTwoChannels + kRegionLatency, items.size()));
}

}  // namespace
}  // namespace cubesim::cube4
