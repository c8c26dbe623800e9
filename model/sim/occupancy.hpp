// How full a channel was, as its reader saw it. An entry counts from the cycle in which it is first
// on offer to the one in which it is taken, so a channel that flows freely holds one.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "base/statistics.hpp"
#include "sim/clock.hpp"

namespace cubesim::sim {

struct Occupancy {
  /// Call as the oldest entry is taken. `offered_from(n)` is the first cycle of the entry n places
  /// behind it, or kNever.
  template <class OfferedFrom>
  void note_take(Cycle now, OfferedFrom offered_from) {
    ++entries;
    entry_cycles += now - offered_from(0) + 1;
    while (peak < depth && offered_from(peak) <= now) ++peak;
  }

  void report(Picoseconds run, Statistics& stats) const {
    const std::string prefix = "channels." + name;
    stats.add(prefix + ".depth", depth, "entries", "What the channel can hold.");
    stats.add(prefix + ".transfers", entries, "entries", "What passed through it.");
    stats.add(prefix + ".mean_occupancy",
              static_cast<double>(entry_cycles) * static_cast<double>(period) /
                  static_cast<double>(std::max<Picoseconds>(run, 1)),
              "entries", "What it held for its reader, on average over the run.");
    stats.add(prefix + ".peak_occupancy", peak, "entries", "The most that it held for its reader.");
  }

  std::string name;
  int depth;
  Picoseconds period;  ///< Of the reader's clock.
  int peak = 0;
  std::uint64_t entries = 0;
  std::uint64_t entry_cycles = 0;
};

}  // namespace cubesim::sim
