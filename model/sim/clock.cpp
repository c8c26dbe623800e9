#include "sim/clock.hpp"

#include <algorithm>
#include <cmath>

#include "sim/simulation.hpp"
#include "sim/unit.hpp"

namespace cubesim::sim {

Clock::Clock(const sc_core::sc_module_name& name, Simulation& simulation, double mhz)
    : sc_module(name), simulation_(simulation), period_(period_of(mhz)) {}

Picoseconds Clock::period_of(double mhz) {
  return static_cast<Picoseconds>(std::llround(1e6 / mhz));
}

Picoseconds Clock::time() const {
  return simulation_.time();
}

void Clock::announce() {
  simulation_.schedule_edges();
}

void Clock::tick_units() {
  // Requests do nothing while `next_` is this cycle. The earliest is found once all have ticked.
  const Cycle cycle = now_ = next_;
  bool goes_on = false;
  for (Unit* unit : units_) goes_on |= unit->tick_if_awake(cycle);
  if (after_edge_) after_edge_();
  next_ = cycle + 1;
  if (goes_on) return;
  Cycle earliest = kNever;
  for (const Unit* unit : units_) earliest = std::min(earliest, unit->wakes_at());
  next_ = std::max(earliest, next_);
}

}  // namespace cubesim::sim
