// Work that has something to save when SIGINT, SIGTERM or SIGHUP comes.
#pragma once

#include <functional>
#include <future>
#include <optional>
#include <thread>

namespace cubesim {

/// While one lives, an interrupt is only noted. Its owner looks at pending() often and winds up,
/// and deliver() then ends the process. Another interrupt, a second or more later, ends it at once.
class InterruptHold {
 public:
  /// The longest that an owner should wait between two looks.
  static constexpr int kLookMilliseconds = 20;

  InterruptHold();
  ~InterruptHold();
  InterruptHold(const InterruptHold&) = delete;
  InterruptHold& operator=(const InterruptHold&) = delete;

  static bool pending();
  /// Sleeps, but not beyond an interrupt.
  static void sleep(double seconds);
  /// If an interrupt is pending, ends the process as it would have.
  static void deliver();

  /// For the signal handler: whether the process lives on after this signal.
  static bool absorbs(int signal);
  /// In a forked child: the holds so far are the parent's.
  static void forget_all();
};

/// For work that cannot look often. At an interrupt, a thread of its own calls `rescue`, which
/// must not throw, and then ends the process.
class InterruptRescue {
 public:
  explicit InterruptRescue(std::function<void()> rescue);
  ~InterruptRescue();
  InterruptRescue(const InterruptRescue&) = delete;
  InterruptRescue& operator=(const InterruptRescue&) = delete;

 private:
  std::optional<InterruptHold> hold_{std::in_place};
  std::promise<void> ended_;
  std::thread watcher_;
};

}  // namespace cubesim
