// Runs numbered tasks, each in a Child of its own, a few at a time.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "base/child.hpp"

namespace cubesim {

struct ChildPool {
  /// Starts the tasks in order. If `on_end` throws, the other children are stopped. Returns the
  /// tasks that were running when `stops` held, whose processes have ended by then.
  std::vector<std::size_t> run(std::size_t tasks) const;  // NOLINT(modernize-use-nodiscard)

  int at_once;
  /// Runs in the child.
  std::function<Child::Parts(std::size_t task)> work;
  /// Runs in this process when the child has answered or ended, and takes its result().
  std::function<void(std::size_t task, Child& child)> on_end;
  /// Can hold a task back until others have ended. It is asked before every start, but a task
  /// starts anyway if no other runs.
  std::function<bool(std::size_t task, const std::vector<std::size_t>& running)> has_room{};
  /// Is asked every few milliseconds.
  std::function<bool()> stops{};
};

}  // namespace cubesim
