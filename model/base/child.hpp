// Work in a process of its own. SystemC elaborates once in a process, so each simulation needs one,
// and one that crashes or runs out of memory then takes no other with it.
#pragma once

#include <sys/types.h>

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace cubesim {

class Child {
 public:
  using Parts = std::vector<std::string>;

  /// Forks, so the work can use threads or SystemC only if this process has not. The child dies
  /// with its parent.
  explicit Child(const std::function<Parts()>& work);
  /// Stops it, if it still runs.
  ~Child();
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  /// Waits for what the work returned. Throws what it threw, or RunError if it was killed.
  Parts result();
  /// After result().
  [[nodiscard]] double peak_bytes() const { return peak_bytes_; }

  /// Waits until one has begun to answer or has ended, and gives its place. -1 if the time is up.
  static int wait_for_any(std::span<Child* const> children, int milliseconds);

 private:
  pid_t pid_ = -1;
  int pipe_ = -1;
  double peak_bytes_ = 0;
};

}  // namespace cubesim
