// A clock, which ticks its units. It has an edge only in cycles that some unit asked for, so idle
// time costs nothing.
//
// All clocks and units share the simulation's one SC_METHOD. With one each, the kernel's dispatch
// would add a tenth to a quarter to a run's time, and their order within a cycle makes no
// difference.
#pragma once

#include <cstdint>
#include <functional>
#include <systemc>
#include <utility>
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
  /// `look` is called at the end of each edge, once all units have ticked.
  void after_each_edge(std::function<void()> look) { after_edge_ = std::move(look); }

  [[nodiscard]] Simulation& simulation() const { return simulation_; }
  [[nodiscard]] Picoseconds period() const { return period_; }
  /// The simulation's time, which is the kernel's unless it is stepped or running ahead.
  [[nodiscard]] Picoseconds time() const;

  /// The cycle of the latest edge. Cycle c begins at c × period.
  [[nodiscard]] Cycle now() const { return now_; }
  /// The cycle that time() lies in, whether or not it had an edge.
  [[nodiscard]] Cycle present() const { return time() / period_; }
  [[nodiscard]] bool stopped() const { return next_ == kNever; }
  [[nodiscard]] Picoseconds next_edge() const { return stopped() ? kNever : next_ * period_; }

  /// Makes sure of an edge no later than `cycle`.
  void request(Cycle cycle) {
    if (cycle >= next_) return;
    next_ = cycle;
    announce();
  }

 private:
  friend class Simulation;
  void announce();
  void tick_units();

  Simulation& simulation_;
  Picoseconds period_;
  std::vector<Unit*> units_;
  std::function<void()> after_edge_;
  Cycle now_ = 0;
  Cycle next_ = kNever;
};

}  // namespace cubesim::sim
