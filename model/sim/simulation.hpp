// One run of the SystemC kernel: its clocks, its units, its waveform and its counters.
// SystemC elaborates once, so a process can hold one simulation in its life. Stepped ones
// (Settings::stepped) leave the kernel alone, and there can be any number of those.
#pragma once

#include <algorithm>
#include <deque>
#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <systemc>
#include <vector>

#include "base/run_context.hpp"
#include "base/statistics.hpp"
#include "sim/clock.hpp"
#include "sim/occupancy.hpp"
#include "sim/settings.hpp"

namespace cubesim::sim {

class Lockstep;
class Timeline;
class Tracer;
class Unit;

class Simulation : public sc_core::sc_module {
 public:
  /// `name` is the top scope of the waveform. `settings.pipelines` must have a value.
  Simulation(const sc_core::sc_module_name& name, Settings settings, const RunContext& context);
  ~Simulation() override;

  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] const RunContext& context() const { return context_; }
  /// The main clock.
  Clock& clock() { return clocks_.front(); }
  [[nodiscard]] Picoseconds time() const {
    return settings_.stepped ? time_
                             : std::max<Picoseconds>(time_, simcontext()->time_stamp().value());
  }
  /// A clock at the rate of one that exists is that clock.
  Clock& add_clock(const std::string& name, double mhz);
  void add(Unit& unit) { (adding_twins_ ? twins_ : units_).push_back(&unit); }
  /// Keeps a channel's figures, for conclude().
  Occupancy& add_channel(Occupancy channel) {
    return (adding_twins_ ? twins_channels_ : channels_).emplace_back(std::move(channel));
  }

  /// The units made from now on are a twin of the machine made so far, under the same names. The
  /// two run in lockstep, and the first difference ends the run. Only the first is reported on.
  void begin_twin() { adding_twins_ = true; }
  [[nodiscard]] bool adding_twins() const { return adding_twins_; }

  /// Wakes every unit and simulates until one calls finish(). It can be called again for more
  /// work. `poll` is called now and then. Throws RunError, naming who waits, on a deadlock,
  /// or naming the signal on a difference between twins.
  void run(const std::function<void()>& poll = [] {});

  /// run(), as often as it takes: for a machine with several jobs, each of which ends a run.
  void run_until(
      const std::function<bool()>& done, const std::function<void()>& poll = [] {}) {
    while (!done()) run(poll);
  }

  /// For a stepped simulation: the main clock's next cycle, with the other clocks' edges up to it.
  /// Throws what a unit threw.
  void step();
  /// The cycle that step() will run.
  [[nodiscard]] Cycle next_cycle() const { return steps_; }
  /// Empties every unit and channel, and forgets an error. The counters go on.
  void reset();
  /// Has every unit tick in its next cycle, as it must once it has been given work.
  void wake_all();

  [[nodiscard]] const std::vector<Unit*>& units() const { return units_; }
  /// The unit no longer ticks, and has no statistics.
  void leave_out(const Unit& unit);

  /// Makes this cycle of the main clock the last of the run.
  void finish();

  /// Ends the run, and has run() throw the exception being handled. One that crossed the kernel
  /// would come out as another.
  void fail();

  [[nodiscard]] Cycle cycles() const { return cycles_; }
  /// The next cycle in which the ledgers must be up to date.
  [[nodiscard]] Cycle next_look() const;

  /// Closes the waveform. Gives the cycle count, each unit's ledger, each channel's occupancy and
  /// the bottleneck.
  Statistics conclude();

 private:
  friend class Clock;
  SC_HAS_PROCESS(Simulation);
  [[nodiscard]] Clock& soonest_clock();
  void tick_to_horizon();
  void schedule_edges();
  void on_edge();
  void start_of_simulation() override;
  void start();
  void run_stepped(const std::function<void()>& poll);
  void rethrow();
  void on_finished();
  [[nodiscard]] std::uint64_t progress() const;
  /// The latest time that some unit has said it would wait for.
  [[nodiscard]] Picoseconds awaited() const;
  /// The cycles without a transfer that make a deadlock.
  [[nodiscard]] Cycle patience() const;
  [[noreturn]] void report_deadlock(Picoseconds since);

  Settings settings_;
  const RunContext& context_;
  std::deque<Clock> clocks_;
  std::vector<Unit*> units_;
  std::vector<Unit*> twins_;
  std::deque<Occupancy> channels_;
  std::deque<Occupancy> twins_channels_;
  bool adding_twins_ = false;
  std::unique_ptr<Timeline> timeline_;
  std::unique_ptr<Tracer> tracer_;
  std::unique_ptr<Lockstep> lockstep_;
  sc_core::sc_event edge_;
  sc_core::sc_event finished_;
  std::exception_ptr error_;
  bool started_ = false;
  bool running_ = false;
  Cycle cycles_ = 0;
  Cycle steps_ = 0;
  Picoseconds time_ = 0;       ///< Of the latest edge or step.
  Picoseconds horizon_ = 0;    ///< The edges before this run in the present activation.
  Picoseconds slice_end_ = 0;  ///< Of the present sc_start().
  bool ticking_ = false;
};

}  // namespace cubesim::sim
