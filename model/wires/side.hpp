// One side of a module, its inputs or its outputs, and the functions that move items on and off it.
#pragma once

#include <functional>
#include <string>

#include "wires/wire.hpp"

namespace cubesim::wires {

/// Puts an item on the wires.
template <class Item>
using Writer = std::function<void(const Item&)>;

/// Fills in an item from the wires. It owns the lanes' storage. The other end may be a user's and
/// send anything, so a reader throws RunError for a place that is outside the job.
template <class Item>
using Reader = std::function<void(Item&)>;

struct Side {
  [[nodiscard]] bool has(const std::string& name) const { return signals.has(name + suffix); }
  [[nodiscard]] Wire wire(const std::string& name, int bits = 1) const {
    return signals.wire(name + suffix, bits);
  }
  [[nodiscard]] Wire each_lane(const std::string& name, int bits) const {
    return signals.wire(name + suffix, bits, true);
  }

  const Signals& signals;
  const char* suffix;  ///< "_i" or "_o".
  int lanes;
  int items;  ///< The most that a reader's user keeps at once.
  /// Who drives the wires that are read, and when, for messages.
  std::function<std::string()> sender;
};

}  // namespace cubesim::wires
