// Every controller policy, against the data sheet's rules and against a memory that holds data.
#include "memory/scheduler.hpp"

#include <catch2/catch.hpp>
#include <deque>
#include <map>

#include "memory/address_map.hpp"
#include "memory/schedulers/write_batcher.hpp"
#include "support/dram.hpp"
#include "support/random.hpp"
#include "support/scenes.hpp"

namespace cubesim::memory {
namespace {

using Bursts = std::vector<Burst>;

/// Runs and jumps over some rows of each bank, with pauses. A burst's tag is its place.
Bursts random_bursts(tb::Random& random, int count, int addresses) {
  Bursts bursts;
  int number = 0;
  DramClock arrival = 0;
  for (int index = 0; index < count; ++index) {
    number = random.chance(0.5) ? (number + random.between(0, 1)) % addresses
                                : random.between(0, addresses - 1);
    arrival += random.chance(0.01) ? random.between(0, 3000) : random.between(0, 3);
    bursts.push_back({number, arrival, bursts.size(), random.chance(index % 400 < 250 ? 0.4 : 0)});
  }
  return bursts;
}

/// When each burst is done. With `in_step` the scheduler is advanced to each arrival.
std::vector<DramClock> schedule(Scheduler& scheduler, const Bursts& bursts, bool in_step = true) {
  std::vector<DramClock> done(bursts.size() + 1);
  std::vector<Completion> completions;
  std::size_t pending = 0;
  const auto note = [&](std::uint64_t tag, const Scheduler::Outcome& outcome) {
    done[tag] = outcome.done;
    pending += outcome.pending;
  };
  for (const Burst& burst : bursts) {
    if (in_step) scheduler.advance(burst.arrival, completions);
    note(burst.tag, scheduler.add(burst));
  }
  note(bursts.size(), scheduler.flush(bursts.back().arrival, bursts.size()));
  scheduler.drain(completions);
  REQUIRE(completions.size() == pending);
  for (const Completion& each : completions) done[each.tag] = std::max(done[each.tag], each.done);
  done.pop_back();
  return done;
}

std::vector<DramPolicy> every_policy() {
  std::vector<DramPolicy> all;
  for (const std::string& scheduler : Scheduler::names()) {
    for (const PagePolicy pages : {PagePolicy::kOpen, PagePolicy::kClosed}) {
      for (const std::string& map : AddressMap::names()) {
        for (const int batch : {1, 6})
          all.push_back({scheduler, all.size() % 3 == 0 ? 3 : 32, pages, map, batch});
      }
    }
  }
  return all;
}

DramClock clocks_with_a_row_open(std::vector<Issued> log, DramClock end) {
  std::ranges::stable_sort(log, {}, &Issued::at);
  DramClock total = 0;
  DramClock since = 0;
  int open = 0;
  for (const Issued& each : log) {
    if (open > 0) total += std::min(each.at, end) - std::min(since, end);
    since = each.at;
    if (each.command == Command::kActivate) ++open;
    if (each.command == Command::kPrecharge || each.command == Command::kAutoPrecharge) --open;
  }
  return total + (open > 0 ? end - since : 0);
}

TEST_CASE(
    "scheduler: under every policy no two commands break a rule, and the counts are the "
    "commands'") {
  const std::string name =
      GENERATE(as<std::string>(), "memory.timing=pc133", "memory.timing=ddr4-3200 dram.trefi=2000",
               "memory.timing=hbm2", "memory.timing=hbm2-pc", "memory.timing=pc100 dram.trefi=14",
               tb::kOddPart);
  const DramPart part = tb::part_from(name);
  tb::Random random(1);
  for (const DramPolicy& policy : every_policy()) {
    CAPTURE(name, policy.scheduler, policy.page_policy, policy.address_map, policy.write_batch);
    const Bursts bursts = random_bursts(random, 800, 3 * part.banks * part.bursts_a_row());
    std::vector<Issued> log;
    const auto scheduler = Scheduler::make(part, policy, &log);
    const std::vector<DramClock> done = schedule(*scheduler, bursts);
    CHECK(tb::count_violations(part, log) == 0);
    DramPart slower = part;
    ++slower.rcd;
    CHECK(tb::count_violations(slower, log) > 0);

    const MeteredDram& dram = scheduler->dram();
    const DramCounts& counts = dram.counts();
    const auto commands = [&](Command command) {
      return static_cast<std::uint64_t>(std::ranges::count(log, command, &Issued::command));
    };
    CHECK(counts.bursts() + scheduler->merged() == bursts.size());
    CHECK(counts.bursts() == commands(Command::kRead) + commands(Command::kWrite));
    CHECK(counts.writes == commands(Command::kWrite));
    CHECK(counts.activates == commands(Command::kActivate));
    CHECK(counts.refreshes > 0);
    if (part.refi > 100)
      CHECK(static_cast<double>(counts.refreshes) ==
            Approx(dram.data_ends() / part.refi).margin(1));
    CHECK(dram.open_clocks(dram.data_ends()) == clocks_with_a_row_open(log, dram.data_ends()));
    CHECK(counts.bursts() * part.burst_clocks() + counts.refresh_clocks + counts.turnaround_clocks +
              counts.spacing_clocks + counts.row_switch_clocks <=
          static_cast<std::uint64_t>(dram.data_ends()));
    CHECK((commands(Command::kAutoPrecharge) > 0) == (policy.page_policy == PagePolicy::kClosed));
    CHECK(schedule(*Scheduler::make(part, policy), bursts, false) == done);
  }
}

/// Stands for a scheduler, and keeps what reaches it.
struct Recorder final : Scheduler {
  Recorder(const DramPart& part, Bursts& into) : unused(part, nullptr), seen(into) {}
  [[nodiscard]] std::unique_ptr<Scheduler> clone() const override {
    return std::make_unique<Recorder>(*this);
  }
  Outcome add(const Burst& burst) override {
    seen.push_back({burst.number, burst.arrival, seen.size(), burst.write});
    return {};
  }
  void advance(DramClock /*limit*/, std::vector<Completion>& /*completions*/) override {}
  [[nodiscard]] const MeteredDram& dram() const override { return unused; }
  MeteredDram unused;
  Bursts& seen;
};

/// What a batcher sends on. A write's data is its place, and a read must get the latest.
Bursts through_batcher(const DramPart& part, int batch, const Bursts& bursts) {
  Bursts seen;
  WriteBatcher batcher(std::make_unique<Recorder>(part, seen), batch);
  std::map<std::int64_t, std::uint64_t> latest;
  std::map<std::int64_t, std::uint64_t> stored;
  std::size_t applied = 0;
  const auto apply_writes = [&] {
    for (; applied < seen.size(); ++applied) {
      if (seen[applied].write) stored[seen[applied].number] = latest[seen[applied].number];
    }
  };
  int wrong = 0;
  for (const Burst& burst : bursts) {
    if (burst.write) latest[burst.number] = burst.tag + 1;
    batcher.add(burst);
    // A read goes to the DRAM exactly when the DRAM has the data.
    if (!burst.write)
      wrong += (seen.size() > applied) != (stored[burst.number] == latest[burst.number]) ? 1 : 0;
    apply_writes();
  }
  batcher.flush(bursts.back().arrival, 0);
  apply_writes();
  CHECK(wrong == 0);
  CHECK(stored == latest);
  return seen;
}

TEST_CASE(
    "scheduler: under every policy a read gets the last write to its address that came before it") {
  // A row is one burst, so a command's bank and row name its address.
  const DramPart part = tb::part_from(tb::kOddPart + std::string("dram.page_bytes=8"));
  tb::Random random(2);
  int passed = 0;
  for (DramPolicy policy : every_policy()) {
    CAPTURE(policy.scheduler, policy.page_policy, policy.address_map, policy.write_batch);
    const int batch = std::exchange(policy.write_batch, 1);
    const Bursts bursts =
        through_batcher(part, batch, random_bursts(random, 1500, random.pick({1, 3, 20})));
    std::vector<Issued> log;
    const std::vector<DramClock> done = schedule(*Scheduler::make(part, policy, &log), bursts);
    passed += std::ranges::is_sorted(done) ? 0 : 1;

    // A write command carries the newest data of the bursts that it completes.
    const auto command_at = [&](const Burst& burst) {
      return done[burst.tag] - part.burst_clocks() - (burst.write ? part.cwl : part.cl);
    };
    std::map<std::int64_t, std::map<DramClock, std::uint64_t>> history;
    for (const Burst& burst : bursts) {
      history[burst.number].emplace(-1, 0);
      if (burst.write) history[burst.number][command_at(burst)] = burst.tag + 1;
    }
    const auto stored_at = [&](std::int64_t number, DramClock clock) {
      return std::prev(history[number].lower_bound(clock))->second;
    };
    std::map<DramClock, Issued> commands;
    for (const Issued& each : log) {
      if (each.command == Command::kRead || each.command == Command::kWrite)
        commands[each.at] = each;
    }
    const AddressMap map(policy.address_map, part);
    std::map<std::int64_t, std::uint64_t> latest;
    int wrong = 0;
    for (const Burst& burst : bursts) {
      const auto command = commands.find(command_at(burst));
      const auto [bank, row] = map.locate(burst.number);
      const bool issued =
          command != commands.end() && command->second.bank == bank && command->second.row == row &&
          command->second.command == (burst.write ? Command::kWrite : Command::kRead);
      std::uint64_t& expected = latest[burst.number];
      // A read that has no command must have found that write still waiting.
      const bool forwarded = expected > 0 && command_at(bursts[expected - 1]) >= done[burst.tag];
      if (burst.write) expected = burst.tag + 1;
      wrong += (burst.write
                    ? issued
                    : forwarded || (issued && stored_at(burst.number, command->first) == expected))
                   ? 0
                   : 1;
    }
    CHECK(wrong == 0);
    for (const auto& [number, data] : latest) CHECK(stored_at(number, kNoClock) == data);
  }
  CHECK(passed >= 8);
}

/// FR-FCFS as docs/memory.md words it: one list, looked through in every clock.
class PlainFrFcfs {
 public:
  PlainFrFcfs(const DramPart& part, std::size_t window)
      : part_(part), device_(part), window_(window) {}

  std::vector<DramClock> run(const Bursts& bursts) {
    done_.resize(bursts.size());
    std::size_t next = 0;
    for (DramClock clock = 0; next < bursts.size() || !waiting_.empty(); ++clock) {
      refreshing_ = refreshing_ || (clock > 0 && clock % part_.refi == 0);
      refreshing_ ? refresh(clock) : issue(clock);
      if (in_window_ < std::min(waiting_.size(), window_)) ++in_window_;
      if (in_window_ == waiting_.size() && next < bursts.size() && bursts[next].arrival <= clock)
        enter(bursts[next++], clock);
    }
    return done_;
  }

 private:
  struct Waiting {
    Burst burst;
    int bank;
    std::int64_t row;
    std::vector<std::uint64_t> tags;
  };

  bool try_command(Command command, int bank, DramClock clock, std::int64_t row = 0) {
    if (device_.earliest(command, bank) > clock) return false;
    device_.issue(command, bank, clock, row);
    uses_[bank] = command == Command::kActivate ? 0 : uses_[bank] + 1;
    return true;
  }

  void refresh(DramClock clock) {
    bool open = false;
    for (int bank = 0; bank < part_.banks; ++bank) {
      if (device_.open_row(bank) == DramDevice::kClosed) continue;
      open = true;
      if (try_command(Command::kPrecharge, bank, clock)) return;
    }
    refreshing_ = open || !try_command(Command::kRefresh, 0, clock);
  }

  void issue(DramClock clock) {
    const auto end = waiting_.begin() + static_cast<std::ptrdiff_t>(in_window_);
    for (auto own = waiting_.begin(); own != end; ++own) {
      const std::int64_t open = device_.open_row(own->bank);
      const auto in_bank = [&](const Waiting& other) { return other.bank == own->bank; };
      const auto hits = [&](const Waiting& other) { return in_bank(other) && other.row == open; };
      const auto same = [&](const Waiting& other) {
        return other.burst.number == own->burst.number;
      };
      const Command column = own->burst.write ? Command::kWrite : Command::kRead;
      if (open == DramDevice::kClosed) {
        if (try_command(Command::kActivate, own->bank, clock, own->row)) return;
      } else if (open != own->row) {
        if (std::none_of(waiting_.begin(), own, in_bank) &&
            (uses_[own->bank] >= 4 || std::none_of(waiting_.begin(), end, hits)) &&
            try_command(Command::kPrecharge, own->bank, clock))
          return;
      } else if (std::none_of(waiting_.begin(), own, same) &&
                 try_command(column, own->bank, clock)) {
        for (const std::uint64_t tag : own->tags) done_[tag] = device_.data_ends(column, clock);
        waiting_.erase(own);
        --in_window_;
        return;
      }
    }
  }

  void enter(const Burst& burst, DramClock clock) {
    const auto find = [&](bool write) {
      return std::ranges::find_if(waiting_, [&](const Waiting& other) {
        return other.burst.number == burst.number && other.burst.write == write;
      });
    };
    const std::int64_t page = burst.number / part_.bursts_a_row();
    if (!burst.write && find(true) != waiting_.end()) {
      done_[burst.tag] = clock + 1;
    } else if (const auto twin = find(burst.write); twin != waiting_.end()) {
      twin->tags.push_back(burst.tag);
    } else {
      waiting_.push_back(
          {burst, static_cast<int>(page % part_.banks), page / part_.banks, {burst.tag}});
    }
  }

  const DramPart& part_;
  DramDevice device_;
  std::size_t window_;
  std::deque<Waiting> waiting_;  ///< The window, and after it the entry register.
  std::size_t in_window_ = 0;
  std::map<int, int> uses_;
  bool refreshing_ = false;
  std::vector<DramClock> done_;
};

TEST_CASE("scheduler: FR-FCFS gives each burst the clock that a search in every clock gives") {
  const int seed = GENERATE(range(0, 12));
  tb::Random random(seed);
  const DramPart part = tb::part_from(random.pick<std::string>(
      {"memory.timing=pc133", "memory.timing=ddr4-3200", "memory.timing=hbm2", tb::kOddPart}));
  const DramPolicy policy{.scheduler = "fr-fcfs", .window = random.pick({1, 5, 32})};
  const Bursts bursts =
      random_bursts(random, 1000, random.pick({9, 3 * part.banks * part.bursts_a_row()}));
  CHECK(schedule(*Scheduler::make(part, policy), bursts) ==
        PlainFrFcfs(part, policy.window).run(bursts));
}

TEST_CASE("scheduler: the data pins' lost time goes to its cause, by closed forms") {
  constexpr int kBursts = 4000;
  const auto lost = [](const std::string& how, int stride, bool alternate,
                       std::uint64_t DramCounts::*cause) {
    const Settings settings =
        tb::settings_with("memory.timing=ddr4-3200 dram.trefi=1e9 " + how).memory;
    const DramPart part = settings.dram.part(settings.timing);
    Bursts bursts;
    for (int index = 0; index < kBursts; ++index)
      bursts.push_back(
          {std::int64_t{index} * stride, 0, bursts.size(), alternate && index % 2 == 1});
    const auto scheduler = Scheduler::make(part, settings.policy);
    schedule(*scheduler, bursts);
    return static_cast<double>(scheduler->dram().counts().*cause) / kBursts;
  };
  const std::string spread = "dram.address_map=row-bank-column-group ";
  // A burst takes 4 clocks, tCCD_L is 8, and tRAS + tRP is 74.
  CHECK(lost("", 1, false, &DramCounts::spacing_clocks) == Approx(4).epsilon(0.02));
  CHECK(lost(spread, 1, false, &DramCounts::spacing_clocks) == 0);
  CHECK(lost("", 2048, false, &DramCounts::row_switch_clocks) == Approx(74 - 8).epsilon(0.01));
  CHECK(lost("dram.address_map=xor", 2048, false, &DramCounts::row_switch_clocks) < 5);
  // Each pair turns for 2 clocks, and back for tWTR_S and CL.
  CHECK(lost(spread, 1, true, &DramCounts::turnaround_clocks) ==
        Approx((2 + 4 + 22) / 2.0).epsilon(0.01));
  CHECK(lost(spread + "dram.write_batch=16", 1, true, &DramCounts::turnaround_clocks) < 1.3);
  // A stream then takes 4 clocks a burst in all but tRFC of each tREFI, and a little for its rows.
  CHECK(lost(spread + "dram.trefi=2000", 1, false, &DramCounts::refresh_clocks) ==
        Approx(4 * 572.0 / (2000 - 620)).epsilon(0.1));
}

TEST_CASE("address map: each gives every row of every bank its share of the bursts") {
  const DramPart part = tb::part_from(tb::kOddPart);
  for (const std::string& name : AddressMap::names()) {
    std::map<std::pair<int, std::int64_t>, int> bursts;
    for (int burst = 0; burst < 20 * part.banks * part.bursts_a_row(); ++burst) {
      const auto [bank, row] = AddressMap(name, part).locate(burst);
      REQUIRE(bank < part.banks);
      ++bursts[{bank, row}];
    }
    CHECK(std::ssize(bursts) == 20 * part.banks);
    CHECK(std::ranges::all_of(
        bursts, [&](const auto& each) { return each.second == part.bursts_a_row(); }));
  }
  CHECK(AddressMap("row-column-bank-group", part).locate(13).bank == 5);
  CHECK(AddressMap("row-bank-column-group", part).locate(16 + 3).bank == 3);
}

}  // namespace
}  // namespace cubesim::memory
