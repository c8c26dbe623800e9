#include "sim/simulation.hpp"

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "sim/channel.hpp"
#include "sim/lockstep.hpp"
#include "sim/timeline.hpp"
#include "sim/tracer.hpp"
#include "sim/unit.hpp"

namespace cubesim::sim {
namespace {

// All in cycles of the slowest clock. No unit stalls of itself for as long as the second, or
// works on one entry for as long as the third.
constexpr Cycle kPollCycles = Cycle{1} << 14;
constexpr Cycle kLongestStall = Cycle{1} << 16;
constexpr Cycle kLongestWork = Cycle{1} << 22;

std::string waits_of(const Unit& unit) {
  std::string waits;
  for (const Port* port : unit.ports()) {
    const char* verb = nullptr;
    if (port->is_input() && port->ready_now() && !port->valid_now()) verb = "for data from";
    if (!port->is_input() && port->valid_now() && !port->ready_now()) verb = "to send to";
    if (verb == nullptr) continue;
    waits +=
        fmt::format("{} {} {}", waits.empty() ? "waits" : " and", verb,
                    port->is_open() ? "its port " + port->name() + ", which no channel is bound to"
                                    : port->peer().basename());
  }
  return waits.empty() ? "waits on no channel" : waits;
}

void report_model_parts(const std::vector<Unit*>& units, Statistics& stats) {
  std::string parts;
  for (const Unit* unit : units) {
    if (unit->left_to_model.empty()) continue;
    parts +=
        fmt::format("{}{}: {}", parts.empty() ? "" : "; ", unit->basename(), unit->left_to_model);
  }
  if (parts.empty()) return;
  stats.add("rtl_model_parts", parts, "",
            "What stayed in the model, of units that ran as Verilog.");
}

}  // namespace

Simulation::Simulation(const sc_core::sc_module_name& name, Settings settings,
                       const RunContext& context)
    : sc_module(name), settings_(std::move(settings)), context_(context) {
  if (settings_.stepped && !settings_.trace.file.empty())
    throw InputError("trace.file: under your own sc_start, use sc_trace for a waveform");
  clocks_.emplace_back("clk", *this, settings_.clock_mhz);
  SC_METHOD(on_edge);
  sensitive << edge_;
  dont_initialize();
  SC_METHOD(on_finished);
  sensitive << finished_;
  dont_initialize();
}

Simulation::~Simulation() = default;

Clock& Simulation::add_clock(const std::string& name, double mhz) {
  for (Clock& existing : clocks_) {
    if (existing.period() == Clock::period_of(mhz)) return existing;
  }
  return clocks_.emplace_back(name.c_str(), *this, mhz);
}

void Simulation::start_of_simulation() {
  if (started_ || settings_.stepped) return;
  SC_REPORT_WARNING("cubesim", fmt::format("{} moves only in its own run(); for modules that run "
                                           "under sc_start, include platform/pins.hpp",
                                           name())
                                   .c_str());
}

void Simulation::start() {
  if (!started_ && !settings_.stepped)
    timeline_ = std::make_unique<Timeline>("timeline", clock(), units_);
  if (!started_ && !settings_.trace.file.empty()) {
    tracer_ = std::make_unique<Tracer>("tracer", basename(), settings_, clocks_, units_);
  }
  if (!started_ && !twins_.empty()) {
    lockstep_ = std::make_unique<Lockstep>("lockstep", clocks_, settings_.pipelines.value_or(0),
                                           twins_, units_);
  }
  wake_all();
  started_ = running_ = true;
}

void Simulation::wake_all() {
  const bool begun = settings_.stepped ? steps_ > 0 : started_;
  for (const auto* machine : {&units_, &twins_}) {
    for (Unit* unit : *machine) {
      for (Port* port : unit->ports()) {
        if (!port->is_bound()) port->open();
      }
      unit->wake(std::max(begun ? unit->clock().present() + 1 : 0, unit->skips_until_));
    }
  }
}

void Simulation::leave_out(const Unit& unit) {
  std::erase(units_, &unit);
  std::erase(unit.clock().units_, &unit);
}

void Simulation::reset() {
  error_ = nullptr;
  for (Unit* unit : units_) unit->clear();
}

Clock& Simulation::soonest_clock() {
  return *std::ranges::min_element(clocks_, {}, &Clock::next_edge);
}

void Simulation::tick_to_horizon() {
  ticking_ = true;
  try {
    const bool one_clock = clocks_.size() == 1;
    for (Clock* next = &soonest_clock(); next->next_edge() < horizon_;
         next = one_clock ? next : &soonest_clock()) {
      time_ = next->next_edge();
      next->tick_units();
    }
  } catch (...) {
    fail();
  }
  ticking_ = false;
}

void Simulation::schedule_edges() {
  if (ticking_ || settings_.stepped || error_) return;
  if (const Picoseconds next = soonest_clock().next_edge(); next != kNever)
    edge_.notify(sc_core::sc_time::from_value(next) - sc_core::sc_time_stamp());
}

void Simulation::on_edge() {
  const Picoseconds now = sc_core::sc_time_stamp().value();
  horizon_ = now + 1;
  if (settings_.runs_ahead && running_) {
    const Picoseconds free = sc_core::sc_time_to_pending_activity().value();
    horizon_ = std::max(horizon_, now + std::min(free, slice_end_ - now));
  }
  tick_to_horizon();
  schedule_edges();
}

void Simulation::step() {
  const Picoseconds until = steps_++ * clock().period();
  horizon_ = error_ ? 0 : until + 1;
  tick_to_horizon();
  time_ = until;
  rethrow();
}

// As under the kernel, a run takes in the cycle after the one in which it finished.
void Simulation::run_stepped(const std::function<void()>& poll) {
  while (running_ || steps_ <= cycles_) {
    if (settings_.before_cycle) settings_.before_cycle();
    step();
    if (steps_ % kPollCycles == 0) poll();
  }
}

void Simulation::fail() {
  if (!error_) error_ = std::current_exception();
  horizon_ = 0;
  if (!settings_.stepped) sc_core::sc_pause();
}

void Simulation::rethrow() {
  if (!error_) return;
  if (tracer_ && !tracer_->failed()) tracer_->close(context_);  // It may show the cause.
  std::rethrow_exception(error_);
}

void Simulation::run(const std::function<void()>& poll) {
  start();
  if (settings_.stepped) return run_stepped(poll);
  Picoseconds slowest = 0;
  for (const Clock& each : clocks_) slowest = std::max(slowest, each.period());
  std::uint64_t seen = progress();
  Picoseconds seen_at = clock().time();
  while (true) {
    const Picoseconds next_edge = soonest_clock().next_edge();
    const Picoseconds rest = next_edge == kNever ? 0 : next_edge - clock().time();
    slice_end_ = time() + rest + kPollCycles * slowest;
    sc_core::sc_start(sc_core::sc_time::from_value(slice_end_ - time()));
    rethrow();
    poll();
    if (!running_) return;
    if (const std::uint64_t total = progress(); total != seen) {
      seen = total;
      seen_at = clock().time();
    }
    const bool finishing = cycles_ * clock().period() >= clock().time() && cycles_ > 0;
    if (std::ranges::all_of(clocks_, &Clock::stopped) && !finishing) {
      report_deadlock(clock().now() * clock().period());
    }
    if (clock().time() > std::max(seen_at, awaited()) + patience() * slowest) {
      report_deadlock(seen_at);
    }
  }
}

void Simulation::finish() {
  cycles_ = clock().now() + 1;
  if (settings_.stepped) {
    running_ = false;
  } else {
    const Picoseconds end = time() + clock().period();
    horizon_ = std::min(horizon_, end);
    finished_.notify(sc_core::sc_time::from_value(end) - sc_core::sc_time_stamp());
  }
}

void Simulation::on_finished() {
  running_ = false;
  sc_core::sc_pause();
}

Cycle Simulation::next_look() const {
  return timeline_ ? timeline_->next_look() : 0;
}

Picoseconds Simulation::awaited() const {
  Picoseconds latest = 0;
  for (const Unit* unit : units_) {
    latest = std::max(latest, unit->awaited() * unit->clock().period());
  }
  return latest;
}

Cycle Simulation::patience() const {
  for (const Unit* unit : units_) {
    for (const Unit::Account& account : unit->accounts()) {
      if (account.ledger->busy()) return kLongestWork;
    }
  }
  // Random stalls that are not certain do end, but the likelier they are, the later.
  const double odds = settings_.stall_probability < 1 ? 1 / (1 - settings_.stall_probability) : 1;
  return static_cast<Cycle>(std::clamp<double>(64 * odds, kLongestStall, 1e10));
}

std::uint64_t Simulation::progress() const {
  std::uint64_t total = 0;
  for (const Unit* unit : units_) total += unit->progress();
  return total;
}

void Simulation::report_deadlock(Picoseconds since) {
  std::string report =
      fmt::format("deadlock: nothing moves after cycle {}", since / clock().period());
  for (const Unit* unit : units_) {
    // A Verilog top has several units in it.
    std::string states;
    for (const Unit::Account& account : unit->accounts()) {
      states += fmt::format("{} ({}) ", account.name, account.ledger->current());
    }
    report += fmt::format("\n  {}{}", states, waits_of(*unit));
  }
  if (tracer_) tracer_->close(context_);  // It is what the user needs to find the cause.
  throw RunError("{}", report);
}

Statistics Simulation::conclude() {
  if (tracer_) tracer_->close(context_);
  Statistics units;
  std::string bottleneck;
  double most = -1;
  for (const Unit* unit : units_) {
    for (const auto& [name, ledger, role, domain] : unit->accounts()) {
      if (role == Role::kHost) continue;
      const double scale =
          static_cast<double>(domain->period()) / static_cast<double>(clock().period());
      const double load = ledger->report("units." + name, cycles_, scale, units);
      if (role == Role::kDatapath && load > most) {
        most = load;
        bottleneck = name;
      }
    }
  }
  Statistics stats;
  stats.add("pipelines", settings_.pipelines.value_or(0), "",
            "Parallel lanes, and memory modules.");
  stats.add("cycles", cycles_, "cycles", "Cycles of the pipelines' clock, from first to last.");
  stats.add("seconds", static_cast<double>(cycles_) / (settings_.clock_mhz * 1e6), "s",
            "Time that the hardware takes.");
  stats.add("bottleneck", bottleneck, "",
            "The unit longest busy or in a stall of its own making; of equals, the first.");
  if (lockstep_) {
    stats.add("checked_signals", lockstep_->signals(), "",
              "Signals that the Verilog drives, and that equalled the model's in every cycle.");
  }
  report_model_parts(units_, stats);
  stats.append(units);
  for (const Occupancy& channel : channels_) channel.report(cycles_ * clock().period(), stats);
  if (timeline_) timeline_->report(cycles_, stats);
  return stats;
}

}  // namespace cubesim::sim
