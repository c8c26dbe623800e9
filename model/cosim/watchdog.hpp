// A user's Verilog can loop for ever within a cycle, or send the model a value that it uses as an
// index. The run then ends with a message, and leaves no half-written results.
#pragma once

#include <atomic>

namespace cubesim::cosim {

/// For the rest of the process.
void start_watchdog();

/// Lives while Verilated code runs.
class Watched {
 public:
  Watched() { count(); }
  ~Watched() { count(); }
  Watched(const Watched&) = delete;
  Watched& operator=(const Watched&) = delete;

  /// Entries and exits so far, and so odd within Verilated code.
  static unsigned crossings() { return counter().load(std::memory_order_relaxed); }

 private:
  static std::atomic<unsigned>& counter() {
    static std::atomic<unsigned> crossings;
    return crossings;
  }
  static void count() { counter().store(crossings() + 1, std::memory_order_relaxed); }
};

}  // namespace cubesim::cosim
