// A process that looks at the units once they have all ticked, and changes nothing.
#pragma once

#include <systemc>

#include "sim/simulation.hpp"

namespace cubesim::sim {

class Observer : public sc_core::sc_module {
 public:
  [[nodiscard]] bool failed() const { return failed_; }

 protected:
  Observer(const sc_core::sc_module_name& name, Simulation& simulation)
      : sc_module(name), simulation_(simulation) {
    SC_METHOD(on_time);
  }

  /// First called at time 0. Returns the time of the next call, or kNever.
  virtual Picoseconds observe() = 0;

 private:
  SC_HAS_PROCESS(Observer);

  void on_time() {
    // Units tick in the first delta cycle of an edge, except at time 0, where it is the second.
    if (deltas_to_wait_-- > 0) {
      next_trigger(sc_core::SC_ZERO_TIME);
      return;
    }
    deltas_to_wait_ = 1;
    try {
      const Picoseconds next = observe();
      if (next != kNever) {
        next_trigger(sc_core::sc_time::from_value(next) - sc_core::sc_time_stamp());
      }
    } catch (...) {
      failed_ = true;
      simulation_.fail();
    }
  }

  Simulation& simulation_;
  int deltas_to_wait_ = 2;
  bool failed_ = false;
};

}  // namespace cubesim::sim
