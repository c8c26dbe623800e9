// Goes over the state of units between two cycles, to compare it with an earlier one or to move it
// ahead. See sim/repeats.hpp.
#pragma once

#include <cstdint>
#include <vector>

#include "sim/settings.hpp"

namespace cubesim::sim {

struct StateVisitor {
  /// Something that decides what happens next.
  void value(std::uint64_t value) { control.push_back(value); }
  /// A cycle, or kNever. It counts by how far it is from the present.
  void cycle(Cycle& cycle) {
    value(cycle == kNever ? std::uint64_t{1} << 63 : cycle - next);
    if (cycle != kNever) cycles.push_back(&cycle);
  }
  /// Something that only adds up.
  void counter(std::uint64_t& counter) { counters.push_back(&counter); }

  Cycle next = 0;  ///< The first cycle that has not run.
  std::vector<std::uint64_t> control;
  std::vector<Cycle*> cycles;
  std::vector<std::uint64_t*> counters;
};

}  // namespace cubesim::sim
