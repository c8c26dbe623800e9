#include "sim/ledger.hpp"

#include <catch2/catch.hpp>

namespace cubesim::sim {
namespace {

TEST_CASE("ledger: accounts keep their shares on another clock, and add up to the run") {
  Ledger ledger;
  const Activity own = ledger.add_stall({"own", Blame::kSelf, ""});
  const Activity other = ledger.add_stall({"other", Blame::kOthers, ""});
  ledger.charge(10, Activity::kBusy);
  ledger.charge(40, own);
  ledger.charge(45, other);
  ledger.charge(60, Activity::kBusy);

  const double scale = GENERATE(1.0, 3.0, 1 / 3.0, 0.77);
  const auto cycles = static_cast<Cycle>(std::lround(100 * scale));
  Statistics stats;
  const double load = ledger.report("unit", cycles, scale, stats);
  CHECK(stats.number("unit.idle") == Approx(10 * scale).margin(1));
  CHECK(stats.number("unit.busy") == Approx(70 * scale).margin(1));
  CHECK(stats.number("unit.stalls.own") == Approx(5 * scale).margin(1));
  CHECK(stats.number("unit.idle") + stats.number("unit.busy") + stats.number("unit.stalls.own") +
            stats.number("unit.stalls.other") ==
        cycles);
  CHECK(load == Approx(0.75).margin(0.03));
}

}  // namespace
}  // namespace cubesim::sim
