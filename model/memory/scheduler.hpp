// What a module's controller does with the bursts that reach it: it turns them into commands.
//
// Whatever their order, a read gets the data of the last write to its burst that came before it.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "memory/dram_policy.hpp"
#include "memory/metered_dram.hpp"

namespace cubesim::memory {

struct Burst {
  std::int64_t number;  ///< From the module's start. The address map says where that is.
  DramClock arrival;    ///< Never before that of the burst before.
  std::uint64_t tag;    ///< The caller's own, to know its completion by.
  bool write;
};

struct Completion {
  std::uint64_t tag;
  DramClock entered;  ///< When the scheduler had room for it.
  DramClock done;     ///< The clock after the last data.
};

class Scheduler {
 public:
  /// A scheduler that reorders cannot know at once when a burst will be done.
  struct Outcome {
    DramClock done = 0;  ///< As far as it is known.
    int pending = 0;     ///< The completions with this tag that advance() has yet to give.

    void include(const Outcome& other) {
      done = std::max(done, other.done);
      pending += other.pending;
    }
  };

  static params::Names names();
  /// Keeps a reference to the part. If there is a log, it gets every command, in no set order.
  static std::unique_ptr<Scheduler> make(const DramPart& part, const DramPolicy& policy,
                                         std::vector<Issued>* log = nullptr);
  virtual ~Scheduler() = default;
  [[nodiscard]] virtual std::unique_ptr<Scheduler> clone() const = 0;

  virtual Outcome add(const Burst& burst) = 0;
  /// Sends on the writes that it holds back.
  virtual Outcome flush(DramClock /*arrival*/, std::uint64_t /*tag*/) { return {}; }
  /// Decides all that happens before `limit`. No burst may be added that arrives before that,
  /// unless it joins a backlog.
  virtual void advance(DramClock limit, std::vector<Completion>& completions) = 0;
  /// No pending burst moves before this clock. It is kNoClock if none is pending.
  [[nodiscard]] virtual DramClock next_event() const { return kNoClock; }
  /// The pending bursts that it has not looked at yet.
  [[nodiscard]] virtual std::size_t backlog() const { return 0; }

  [[nodiscard]] virtual const MeteredDram& dram() const = 0;
  /// Bursts that needed no command, since one for the same address was waiting.
  [[nodiscard]] virtual std::uint64_t merged() const { return 0; }

  /// Advances until no burst is pending.
  void drain(std::vector<Completion>& completions) {
    while (next_event() != kNoClock) advance(next_event() + 1, completions);
  }
};

}  // namespace cubesim::memory
