// The DRAM's rules, each on both sides of its limit, and the parts' figures.
#include <catch2/catch.hpp>

#include "base/error.hpp"
#include "memory/dram_scheduler.hpp"
#include "support/dram.hpp"

namespace cubesim::memory {
namespace {

using enum Command;

TEST_CASE("dram: each constraint refuses a command one clock early, and takes it on time") {
  struct Case {
    const char* rule;
    std::vector<Issued> before;
    Command command;
    int bank;
    DramClock on_time;
    const char* change = "";
  };
  // Banks 0 and 2 share a group, and 1 is in the other.
  const auto opened = [](Command command) {
    return std::vector<Issued>{
        {kActivate, 0, 0, 0}, {kActivate, 1, 0, 20}, {kActivate, 2, 0, 40}, {command, 0, 0, 100}};
  };
  const std::vector<Issued> four = {{kActivate, 0, 0, 100},
                                    {kActivate, 1, 0, 106},
                                    {kActivate, 2, 0, 112},
                                    {kActivate, 3, 0, 118}};
  const std::vector<Case> cases = {
      {"tRCD, read", {{kActivate, 0, 0, 100}}, kRead, 0, 119},
      {"tRCD, write", {{kActivate, 0, 0, 100}}, kWrite, 0, 119},
      {"tRAS", {{kActivate, 0, 0, 100}}, kPrecharge, 0, 147},
      {"tRP", opened(kPrecharge), kActivate, 0, 117},
      {"tRP, before a refresh", {{kActivate, 0, 0, 0}, {kPrecharge, 0, 0, 100}}, kRefresh, 0, 117},
      {"tRRD_S", {{kActivate, 0, 0, 100}}, kActivate, 1, 106},
      {"tRRD_L", {{kActivate, 0, 0, 100}}, kActivate, 2, 108},
      {"tFAW", four, kActivate, 4, 141},
      {"tRTP", opened(kRead), kPrecharge, 0, 111},
      {"tWR", opened(kWrite), kPrecharge, 0, 100 + 13 + 4 + 29},
      {"tCCD_S, reads", opened(kRead), kRead, 1, 105},
      {"tCCD_L, reads", opened(kRead), kRead, 2, 109},
      {"tCCD_S, writes", opened(kWrite), kWrite, 1, 105},
      {"tCCD_L, writes", opened(kWrite), kWrite, 2, 109},
      {"a read's burst", opened(kRead), kRead, 1, 104, "dram.tccd_s=1"},
      {"a write's burst", opened(kWrite), kWrite, 1, 104, "dram.tccd_s=1"},
      {"read to write", opened(kRead), kWrite, 1, 100 + 23 + 4 + 2 - 13},
      {"tWTR_S", opened(kWrite), kRead, 1, 100 + 13 + 4 + 3},
      {"tWTR_L", opened(kWrite), kRead, 2, 100 + 13 + 4 + 14},
      {"tRFC", {{kRefresh, 0, 0, 100}}, kActivate, 5, 201},
      {"tRFC, between refreshes", {{kRefresh, 0, 0, 100}}, kRefresh, 0, 201},
  };
  for (const Case& each : cases) {
    CAPTURE(each.rule);
    const DramPart part = tb::part_from(tb::kOddPart + std::string(each.change));
    DramDevice device(part);
    for (const auto& [command, bank, row, at] : each.before) {
      REQUIRE(at >= device.earliest(command, bank));
      device.issue(command, bank, at, row);
    }
    const auto takes = [&](DramClock at) { return at >= device.earliest(each.command, each.bank); };
    CHECK(!takes(each.on_time - 1));
    CHECK(takes(each.on_time));
  }
}

TEST_CASE("dram: data comes after the latencies of a hit, a miss and a conflict") {
  const DramPart part = tb::part_from(tb::kOddPart);
  DramScheduler scheduler(part);
  CHECK(scheduler.access(0, false, 100) == 100 + 19 + 23 + 4);
  CHECK(scheduler.access(7, false, 200) == 200 + 23 + 4);
  CHECK(scheduler.access(1, true, 300) == 300 + 13 + 4);
  CHECK(scheduler.access(8 * 8, false, 400) == 400 + 17 + 19 + 23 + 4);
  CHECK(scheduler.counts().row_hits == 2);
  CHECK(scheduler.counts().row_misses == 1);
  CHECK(scheduler.counts().row_conflicts == 1);
}

TEST_CASE("dram: a refresh is not due one clock early, and is on time") {
  const DramPart part = tb::part_from(tb::kOddPart);
  const int rests = GENERATE(1, 5000);
  DramScheduler early(part);
  CHECK(early.access(0, false, 997 * rests - 1) == 997 * rests - 1 + 19 + 23 + 4);
  CHECK(early.counts().refreshes == static_cast<unsigned>(rests - 1));
  DramScheduler due(part);
  CHECK(due.access(0, false, 997 * rests) == 997 * rests + 101 + 19 + 23 + 4);
  CHECK(due.counts().refreshes == static_cast<unsigned>(rests));
}

TEST_CASE("dram: steady traffic reaches the rates of its closed forms") {
  const auto clocks_a_burst = [](const std::string& name, int stride) {
    const DramPart part = tb::part_from("dram.trefi=100000000 memory.timing=" + name);
    DramScheduler scheduler(part);
    DramClock done = 0;
    for (int count = 0; count < 20000; ++count)
      done = scheduler.access(std::int64_t{count} * stride, false, 0);
    return static_cast<double>(done) / 20000;
  };
  CHECK(clocks_a_burst("pc100", 1) == Approx(4).epsilon(0.002));     // The pins.
  CHECK(clocks_a_burst("ddr4-3200", 1) == Approx(8).epsilon(0.01));  // tCCD_L.
  // tFAW, and a clock more where an activation finds a read on the command bus.
  CHECK(clocks_a_burst("ddr4-3200", 128) == Approx(34.5 / 4).margin(0.13));
  CHECK(clocks_a_burst("ddr4-3200", 128 * 16) == Approx(52 + 22).epsilon(0.01));  // tRAS + tRP.
}

TEST_CASE("dram: the named parts have their data sheets' times and bandwidths") {
  const auto [name, trcd, tras, trfc, trefi, peak] =
      GENERATE(table<std::string, double, double, double, double, double>(
          {{"pc100", 20, 50, 70, 15625, 0.2e9},
           {"pc133", 20, 44, 66, 15625, 0.2667e9},
           {"ddr4-3200", 13.75, 32.5, 350, 7800, 3.2e9},
           {"hbm2", 14, 34, 260, 3900, 32e9},
           {"hbm2-pc", 14, 34, 260, 3900, 16e9}}));
  const DramPart part = tb::part_from("memory.timing=" + name);
  const double clock = part.clock_ps / 1000.0;
  // A least time rounds up to whole clocks, and a greatest one down.
  CHECK(part.rcd == std::ceil(trcd / clock));
  CHECK(part.rp == part.rcd);
  CHECK(part.ras == std::ceil(tras / clock));
  CHECK(part.rfc == Approx(std::ceil(trfc / clock)).epsilon(0.002));
  CHECK(part.refi == Approx(std::floor(trefi / clock)).epsilon(0.0004));
  CHECK(part.peak_bytes_per_second() == Approx(peak).epsilon(0.01));
}

TEST_CASE("dram: an SDRAM's row stays open until the burst is out, whatever its length") {
  const int burst = GENERATE(1, 4, 8);
  CHECK(tb::part_from("memory.timing=pc133 dram.burst=" + std::to_string(burst)).rtp == burst);
}

TEST_CASE("dram: impossible figures are refused by name") {
  const auto [change, message] = GENERATE(table<std::string, std::string>(
      {{"dram.tras=1", "dram.tras: a row cannot close"},
       {"dram.trefi=13", "dram.trefi: 13 clocks leave no time"},
       {"dram.banks=3", "dram.banks: 3 is not a power of two"},
       {"dram.bank_groups=8", "dram.banks: 4 do not fill 8"},
       {"dram.page_bytes=4", "dram.page_bytes: a row of 4"},
       {"dram.idd4w=3", "dram.idd4w: 3 mA is less than at rest"},
       {std::string(tb::kOddPart) + "dram.vdd=1", "also needs dram.idd0, dram.idd2n"},
       {"dram.data_rate=8", "dram.burst: 4 transfers"},
       {"memory.timing=custom dram.cl=3", "needs dram.tck, dram.bus_bits"}}));
  CHECK_THROWS_WITH(tb::part_from("memory.timing=pc100 " + change), Catch::Contains(message));
  CHECK_NOTHROW(tb::part_from("memory.timing=pc100 dram.trefi=14"));
}

}  // namespace
}  // namespace cubesim::memory
