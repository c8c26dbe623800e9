// A clock that has an edge only in cycles that some unit asked for, so idle time costs nothing.
#pragma once

#include <cstdint>
#include <string>
#include <systemc>

#include "sim/settings.hpp"

namespace cubesim::sim {

class Simulation;

/// SystemC's default resolution, which a host testbench must keep.
using Picoseconds = std::uint64_t;

class Clock {
 public:
  Clock(Simulation& simulation, std::string name, double mhz);

  static Picoseconds period_of(double mhz);

  [[nodiscard]] Simulation& simulation() const { return simulation_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] Picoseconds period() const { return period_; }
  [[nodiscard]] Picoseconds time() const { return kernel_.time_stamp().value(); }

  /// The cycle of the latest edge. Cycle c begins at c × period.
  [[nodiscard]] Cycle now() const { return now_; }
  /// The cycle that the kernel's time lies in, whether or not it had an edge.
  [[nodiscard]] Cycle present() const { return time() / period_; }
  [[nodiscard]] bool stopped() const { return next_ == kNever; }

  /// The event for one more process to be sensitive to. It must call enter_edge() on each edge.
  const sc_core::sc_event& subscribe() {
    ++processes_;
    return edge_;
  }

  /// The first process to run advances the clock.
  void enter_edge() {
    if (still_to_run_-- > 0) return;
    still_to_run_ = processes_ - 1;
    now_ = next_;
    next_ = kNever;
  }

  /// Makes sure of an edge no later than `cycle`. Requests lapse at each edge.
  void request(Cycle cycle) {
    if (cycle >= next_) return;
    next_ = cycle;
    edge_.notify(sc_core::sc_time::from_value(cycle * period_ - time()));
  }

 private:
  Simulation& simulation_;
  const sc_core::sc_simcontext& kernel_;
  std::string name_;
  Picoseconds period_;
  sc_core::sc_event edge_;
  Cycle now_ = 0;
  Cycle next_ = kNever;
  int processes_ = 0;
  int still_to_run_ = 0;  ///< In this edge.
};

}  // namespace cubesim::sim
