// The DRAM's rules, each on both sides of its limit, and the scheduler against those rules.
#include <catch2/catch.hpp>
#include <map>

#include "base/error.hpp"
#include "memory/dram_scheduler.hpp"
#include "support/random.hpp"
#include "support/scenes.hpp"

namespace cubesim::memory {
namespace {

using enum Command;

DramPart part_from(const std::string& assignments) {
  const Settings settings = tb::settings_with(assignments).memory;
  return settings.dram.part(settings.timing);
}

/// No two figures are alike, so that a rule with the wrong one fails. A burst takes 4 clocks.
constexpr const char* kOddPart =
    "memory.timing=custom dram.tck=1 dram.bus_bits=8 dram.data_rate=2 dram.burst=8 "
    "dram.page_bytes=64 dram.bank_groups=2 dram.banks=8 dram.cl=23 dram.cwl=13 dram.trcd=19 "
    "dram.trp=17 dram.tras=47 dram.trtp=11 dram.twr=29 dram.turnaround=2 dram.twtr_s=3 "
    "dram.twtr_l=14 dram.tccd_s=5 dram.tccd_l=9 dram.trrd_s=6 dram.trrd_l=8 dram.tfaw=41 "
    "dram.trfc=101 dram.trefi=997 ";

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
    const DramPart part = part_from(kOddPart + std::string(each.change));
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
  const DramPart part = part_from(kOddPart);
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
  const DramPart part = part_from(kOddPart);
  const int rests = GENERATE(1, 5000);
  DramScheduler early(part);
  CHECK(early.access(0, false, 997 * rests - 1) == 997 * rests - 1 + 19 + 23 + 4);
  CHECK(early.counts().refreshes == static_cast<unsigned>(rests - 1));
  DramScheduler due(part);
  CHECK(due.access(0, false, 997 * rests) == 997 * rests + 101 + 19 + 23 + 4);
  CHECK(due.counts().refreshes == static_cast<unsigned>(rests));
}

/// The least distance between two commands, as a data sheet gives it.
DramClock least_gap(const DramPart& part, const Issued& first, const Issued& second) {
  const bool bank = first.bank == second.bank;
  const bool group = first.bank % part.groups == second.bank % part.groups;
  const int burst = part.burst / part.data_rate;
  const auto pair = [&](Command a, Command b) { return first.command == a && second.command == b; };
  if (first.command == kRefresh) return part.rfc;
  if (pair(kActivate, kActivate)) return std::max(part.rrd_s, group ? part.rrd_l : 0);
  if (bank && (pair(kActivate, kRead) || pair(kActivate, kWrite))) return part.rcd;
  if (bank && pair(kActivate, kPrecharge)) return part.ras;
  if (pair(kPrecharge, kRefresh) || (bank && pair(kPrecharge, kActivate))) return part.rp;
  if (bank && pair(kRead, kPrecharge)) return part.rtp;
  if (bank && pair(kWrite, kPrecharge)) return part.cwl + burst + part.wr;
  if (pair(kRead, kRead) || pair(kWrite, kWrite))
    return std::max({burst, part.ccd_s, group ? part.ccd_l : 0});
  if (pair(kRead, kWrite)) return part.cl + burst + part.turnaround - part.cwl;
  if (pair(kWrite, kRead)) return part.cwl + burst + std::max(part.wtr_s, group ? part.wtr_l : 0);
  return 0;
}

int count_violations(const DramPart& part, std::vector<Issued> log) {
  std::ranges::stable_sort(log, {}, &Issued::at);
  int violations = 0;
  std::map<int, std::int64_t> open;
  std::vector<DramClock> activations;
  for (std::size_t index = 0; index < log.size(); ++index) {
    const auto& [command, bank, row, at] = log[index];
    for (std::size_t before = index - 1; before < index && at - log[before].at <= part.rfc;
         --before) {
      violations +=
          at - log[before].at < std::max<DramClock>(least_gap(part, log[before], log[index]), 1);
    }
    if (command == kActivate) {
      violations += !open.emplace(bank, row).second;
      violations += activations.size() >= 4 && at - activations[activations.size() - 4] < part.faw;
      activations.push_back(at);
    } else if (command == kPrecharge) {
      violations += open.erase(bank) == 0;
    } else {
      violations += command == kRefresh ? !open.empty() : !open.contains(bank) || open[bank] != row;
    }
  }
  return violations;
}

TEST_CASE("dram: on random traffic no two commands break a rule") {
  const std::string name = GENERATE(as<std::string>(), "memory.timing=pc100", "memory.timing=pc133",
                                    "memory.timing=ddr4-3200", "memory.timing=hbm2", kOddPart);
  CAPTURE(name);
  const DramPart part = part_from(name);
  const int bursts_a_row = part.page_bytes / part.burst_bytes();
  tb::Random random(1);
  std::vector<Issued> log;
  DramScheduler scheduler(part, &log);
  DramClock arrival = 0;
  DramClock done = 0;
  int burst = 0;
  constexpr int kBursts = 6000;
  for (int count = 0; count < kBursts; ++count) {
    burst = random.chance(0.5) ? burst + 1 : random.between(0, 3 * part.banks * bursts_a_row);
    arrival = random.chance(0.02) ? std::max(arrival, done) + random.between(0, 50)
                                  : arrival + random.between(0, 1);
    done = scheduler.access(burst, random.chance(count % 1000 < 500 ? 0.4 : 0), arrival);
  }
  CHECK(count_violations(part, log) == 0);
  const DramCounts& counts = scheduler.counts();
  CHECK(counts.row_hits + counts.row_misses + counts.row_conflicts == kBursts);
  CHECK(static_cast<double>(counts.refreshes) == Approx(done / part.refi).margin(1));

  DramPart slower = part;
  ++slower.rcd;
  CHECK(count_violations(slower, log) > 0);
}

TEST_CASE("dram: steady traffic reaches the rates of its closed forms") {
  const auto clocks_a_burst = [](const std::string& name, int stride) {
    const DramPart part = part_from("dram.trefi=100000000 memory.timing=" + name);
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
           {"ddr4-3200", 13.75, 32.5, 352, 7865, 3.2e9},
           {"hbm2", 14, 34, 260, 3900, 32e9}}));
  const DramPart part = part_from("memory.timing=" + name);
  const double clock = part.clock_ps / 1000.0;
  // A least time rounds up to whole clocks, and a greatest one down.
  CHECK(part.rcd == std::ceil(trcd / clock));
  CHECK(part.rp == part.rcd);
  CHECK(part.ras == std::ceil(tras / clock));
  CHECK(part.rfc == Approx(std::ceil(trfc / clock)).epsilon(0.002));
  CHECK(part.refi == Approx(std::floor(trefi / clock)).epsilon(0.0004));
  CHECK(part.peak_bytes_per_second() == Approx(peak).epsilon(0.01));
}

TEST_CASE("dram: impossible figures are refused by name") {
  const auto [change, message] = GENERATE(table<std::string, std::string>(
      {{"dram.tras=1", "dram.tras: a row cannot close"},
       {"dram.trefi=13", "dram.trefi: 13 clocks leave no time"},
       {"dram.banks=3", "dram.banks: 3 is not a power of two"},
       {"dram.bank_groups=8", "dram.banks: 4 do not fill 8"},
       {"dram.page_bytes=4", "dram.page_bytes: a row of 4"},
       {"dram.data_rate=8", "dram.burst: 4 transfers"},
       {"memory.timing=custom dram.cl=3", "needs dram.tck, dram.bus_bits"}}));
  CHECK_THROWS_WITH(part_from("memory.timing=pc100 " + change), Catch::Contains(message));
  CHECK_NOTHROW(part_from("memory.timing=pc100 dram.trefi=14"));
}

}  // namespace
}  // namespace cubesim::memory
