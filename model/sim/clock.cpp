#include "sim/clock.hpp"

#include <algorithm>
#include <cmath>

#include "sim/simulation.hpp"
#include "sim/unit.hpp"

namespace cubesim::sim {

Clock::Clock(const sc_core::sc_module_name& name, Simulation& simulation, double mhz)
    : sc_module(name),
      simulation_(simulation),
      period_(period_of(mhz)),
      stepped_time_(simulation.stepped_time()) {
  SC_METHOD(on_edge);
  sensitive << edge_;
  dont_initialize();
}

Picoseconds Clock::period_of(double mhz) {
  return static_cast<Picoseconds>(std::llround(1e6 / mhz));
}

void Clock::on_edge() {
  // Requests do nothing while `next_` is this cycle. The earliest is made once all have ticked.
  now_ = next_;
  try {
    for (Unit* unit : units_) unit->tick_if_awake(now_);
  } catch (...) {
    simulation_.fail();
  }
  Cycle earliest = kNever;
  for (const Unit* unit : units_) earliest = std::min(earliest, unit->wakes_at());
  next_ = kNever;
  request(std::max(earliest, now_ + 1));
}

}  // namespace cubesim::sim
