#include "base/child_pool.hpp"

#include <list>

#include "base/interrupt_hold.hpp"

namespace cubesim {

std::vector<std::size_t> ChildPool::run(std::size_t tasks) const {
  std::list<Child> children;
  std::vector<std::size_t> running;  // The task of each.
  for (std::size_t next = 0; (next < tasks || !running.empty()) && !(stops && stops());) {
    const bool starts = next < tasks && std::ssize(running) < at_once &&
                        (!has_room || has_room(next, running) || running.empty());
    if (starts) {
      children.emplace_back([&] { return work(next); });
      running.push_back(next++);
      continue;
    }
    std::vector<Child*> watched;
    watched.reserve(children.size());
    for (Child& child : children) watched.push_back(&child);
    const int place = Child::wait_for_any(watched, InterruptHold::kLookMilliseconds);
    if (place < 0) continue;
    on_end(running[place], *watched[place]);
    children.erase(std::next(children.begin(), place));
    running.erase(running.begin() + place);
  }
  return running;
}

}  // namespace cubesim
