#include "cube4/scanner.hpp"

#include <catch2/catch.hpp>

#include "support/bench.hpp"

namespace cubesim::cube4 {
namespace {

using namespace tb;

TEST_CASE("scanner: a beam a cycle in raster order, with no gap between boxes") {
  const double stalls = GENERATE(0.0, 0.5);
  const std::vector<ScanBox> boxes = {{{3, 5, 7}, {6, 6, 8}, 0}, {{0, 1, 2}, {0, 1, 2}, 1}};
  const Record run = run_bench<ScanBox, Step>(
      bench_settings(3, stalls),
      [](sim::Clock& clock) { return std::make_unique<Scanner>("scanner", clock, 3); },
      [](Scanner&) {}, boxes, 9,
      [](const Step& step, Numbers& values) {
        values.push_back(step.at[0] * 1e5 + step.at[1] * 1e4 + step.at[2] * 1e3 + step.move * 100 +
                         step.ends_box * 10 + step.ends_pass);
      });
  // Digits: x, y, z, the move, and whether it ends the box and the pass.
  CHECK(run.numbers.at("values") ==
        Numbers{357000, 657100, 367200, 667100, 358300, 658100, 368200, 668110, 12011});
  CHECK((run.numbers.at("received") == sequence(kTwoChannels + 1, 9)) == (stalls == 0));
}

}  // namespace
}  // namespace cubesim::cube4
