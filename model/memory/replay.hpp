// One module with no machine before it. Each burst enters once it has arrived and there is room.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <vector>

#include "memory/latencies.hpp"
#include "memory/scheduler.hpp"

namespace cubesim::memory {

class Replay {
 public:
  Replay(const DramPart& part, const DramPolicy& policy);
  Replay(const Replay&) = delete;
  Replay& operator=(const Replay&) = delete;

  /// Arrivals must not go back.
  void add(std::int64_t burst, bool write, DramClock arrival);
  /// After at least one burst.
  Statistics conclude();

 private:
  struct Request {
    Scheduler::Outcome outcome;
    DramClock entered;
  };

  void take_completions();

  DramPart part_;
  std::vector<std::unique_ptr<Scheduler>> module_;  ///< The one.
  std::vector<Completion> completions_;
  std::deque<Request> open_;
  std::uint64_t closed_ = 0;
  std::uint64_t writes_ = 0;
  DramClock last_arrival_ = 0;
  /// When each of the last dram.window bursts had its command, if the scheduler tells at once. It
  /// has no queue of its own then, and latency is counted from when one that long would have room.
  std::vector<DramClock> commands_;
  Latencies latencies_;
  double queued_clocks_ = 0;
};

}  // namespace cubesim::memory
