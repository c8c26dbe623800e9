#include "sim/clock.hpp"

#include <cmath>
#include <utility>

namespace cubesim::sim {

Clock::Clock(Simulation& simulation, std::string name, double mhz)
    : simulation_(simulation),
      kernel_(*sc_core::sc_get_curr_simcontext()),
      name_(std::move(name)),
      period_(period_of(mhz)) {}

Picoseconds Clock::period_of(double mhz) {
  return static_cast<Picoseconds>(std::llround(1e6 / mhz));
}

}  // namespace cubesim::sim
