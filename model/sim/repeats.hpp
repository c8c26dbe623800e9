// Skips ahead where a group of units repeats itself exactly.
//
// The owner looks at the group at points of its work that are all alike, such as the start of each
// ray. If the state is the same at two of them, it will be the same after every further period, and
// each counter will grow by as much again. So the units can sleep through any number of periods,
// provided that the work which is left out is like the work that was seen, and that nothing outside
// the group can reach it meanwhile. Those two conditions are the owner's to ensure.
#pragma once

#include <functional>
#include <vector>

#include "sim/unit.hpp"

namespace cubesim::sim {

class Repeats {
 public:
  /// All on one clock. `visit_rest` adds the parts of a unit that is only partly in the group.
  Repeats(std::vector<Unit*> units, std::function<void(StateVisitor&)> visit_rest)
      : units_(std::move(units)), visit_rest_(std::move(visit_rest)) {}

  /// Call once all units have ticked. Gives the cycles since the last look if the state is the
  /// same as then, and otherwise 0.
  Cycle look();
  void forget() { earlier_.control.clear(); }

  /// Straight after a look that found a period: how many can be skipped before somebody looks at
  /// the ledgers.
  [[nodiscard]] std::uint64_t room() const;
  /// Returns the first cycle in which the units run again.
  Cycle skip(std::uint64_t periods);

 private:
  std::vector<Unit*> units_;
  std::function<void(StateVisitor&)> visit_rest_;
  StateVisitor earlier_;
  StateVisitor latest_;
  std::vector<std::uint64_t> counts_;
  std::vector<std::uint64_t> growth_;
  Cycle period_ = 0;
};

}  // namespace cubesim::sim
