// A clock, and the process that ticks its units. It has an edge only in cycles that some unit
// asked for, so idle time costs nothing.
//
// The units share this one SC_METHOD. With one each, the kernel's dispatch would add a tenth to a
// quarter to a run's time, and their order within a cycle makes no difference.
#pragma once

#include <cstdint>
#include <systemc>
#include <vector>

#include "sim/settings.hpp"

namespace cubesim::sim {

class Simulation;
class Unit;

/// SystemC's default resolution. Only a stepped simulation can do with another.
using Picoseconds = std::uint64_t;

class Clock : public sc_core::sc_module {
 public:
  Clock(const sc_core::sc_module_name& name, Simulation& simulation, double mhz);

  static Picoseconds period_of(double mhz);

  void add(Unit& unit) { units_.push_back(&unit); }

  [[nodiscard]] Simulation& simulation() const { return simulation_; }
  [[nodiscard]] Picoseconds period() const { return period_; }
  [[nodiscard]] Picoseconds time() const {
    return stepped_time_ != nullptr ? *stepped_time_ : simcontext()->time_stamp().value();
  }

  /// The cycle of the latest edge. Cycle c begins at c × period.
  [[nodiscard]] Cycle now() const { return now_; }
  /// The cycle that the kernel's time lies in, whether or not it had an edge.
  [[nodiscard]] Cycle present() const { return time() / period_; }
  [[nodiscard]] bool stopped() const { return next_ == kNever; }
  [[nodiscard]] Picoseconds next_edge() const { return stopped() ? kNever : next_ * period_; }

  /// Makes sure of an edge no later than `cycle`.
  void request(Cycle cycle) {
    if (cycle >= next_) return;
    next_ = cycle;
    if (stepped_time_ == nullptr)
      edge_.notify(sc_core::sc_time::from_value(cycle * period_ - time()));
  }

 private:
  friend class Simulation;
  SC_HAS_PROCESS(Clock);
  void on_edge();

  Simulation& simulation_;
  Picoseconds period_;
  const Picoseconds* stepped_time_;  ///< Null if the time is the kernel's.
  sc_core::sc_event edge_;
  std::vector<Unit*> units_;
  Cycle now_ = 0;
  Cycle next_ = kNever;
};

}  // namespace cubesim::sim
