// What all schedulers that reorder have: a window of bursts, the merging of repeats, and refresh.
// A policy only chooses the next command.
//
// In each clock, in this order: a refresh that is due stops all else; a command issues; the burst
// in the entry register moves into the window, if there is room; and a new one enters that
// register. So a burst's first command comes two clocks after it arrives, or later.
//
// As it enters, a burst merges with one for its address that has not issued yet. A read takes the
// data of a waiting write or shares a waiting read, and a write replaces a waiting write. A write
// never passes an older read of its address.
//
// Only the clocks in which something happens are visited.
#pragma once

#include <cstdint>
#include <vector>

#include "memory/address_map.hpp"
#include "memory/scheduler.hpp"

namespace cubesim::memory {

class WindowScheduler : public Scheduler {
 public:
  /// As Scheduler::make().
  WindowScheduler(const DramPart& part, const DramPolicy& policy, std::vector<Issued>* log);

  Outcome add(const Burst& burst) final;
  void advance(DramClock limit, std::vector<Completion>& completions) final;
  [[nodiscard]] DramClock next_event() const final { return next_event_; }
  [[nodiscard]] std::size_t backlog() const final { return arrivals_.size() - first_arrival_; }
  [[nodiscard]] const MeteredDram& dram() const final { return dram_; }
  [[nodiscard]] std::uint64_t merged() const final { return merged_; }

 protected:
  struct Entry {
    Burst burst;
    std::int64_t row;
    DramClock entered;  ///< The older of two entries has the lower.
    bool behind_read;   ///< A write that must wait for a read of its address.
    bool shared;        ///< Others have merged with it.
  };
  /// One bank's part of the window, from the oldest on.
  struct Queue {
    std::vector<Entry> entries;
    int writes = 0;
  };
  struct Choice {
    DramClock at = kNoClock;
    DramClock entered = 0;
    Command command = Command::kRefresh;
    int bank = 0;
    int entry = 0;  ///< In the bank's queue.
  };

  /// The next command, if nothing else were to enter the window, which is not empty.
  [[nodiscard]] virtual Choice choose() const = 0;

  /// Those that have an entry, in no set order.
  [[nodiscard]] const std::vector<int>& wanted_banks() const { return wanted_banks_; }
  [[nodiscard]] const Queue& queue(int bank) const { return queues_[bank]; }
  /// The first clock in which the DRAM and the command bus can take it.
  [[nodiscard, gnu::always_inline]] DramClock earliest(Command command, int bank) const {
    const bool column = command == Command::kRead || command == Command::kWrite;
    return std::max(column ? column_bus_free_ : row_bus_free_,
                    dram_.device().earliest(command, bank));
  }

 private:
  struct Sharer {
    DramClock with;  ///< When the entry that it merged with entered.
    std::uint64_t tag;
    DramClock entered;
  };

  [[nodiscard]] DramClock next_intake() const;
  void take_in(DramClock at, std::vector<Completion>& completions);
  bool merge(Entry& entry, Queue& into, std::vector<Completion>& completions);
  void move_to_window(DramClock at);
  void issue(const Choice& choice, std::vector<Completion>& completions);
  void retire(const Choice& choice, std::vector<Completion>& completions);
  void refresh(DramClock rest_until);
  void hold_buses_until(DramClock clock);

  AddressMap map_;
  int window_;
  bool closes_;
  bool shares_bus_;

  std::vector<Burst> arrivals_;  ///< Those from first_arrival_ on have yet to enter.
  std::size_t first_arrival_ = 0;
  Entry register_{};
  int register_bank_ = -1;  ///< Negative while the register is empty.
  DramClock register_free_ = 0;

  std::vector<Queue> queues_;
  std::vector<int> wanted_banks_;
  std::vector<Sharer> sharers_;
  int held_ = 0;
  DramClock room_from_ = 0;    ///< When a full window last gave up an entry.
  DramClock wanted_from_ = 0;  ///< When an empty one last got one.

  DramClock row_bus_free_ = 0;
  DramClock column_bus_free_ = 0;
  /// Bursts have waited since the last refresh. Once a row is opened for them, the next refresh
  /// lets one through, or a part with little time between refreshes might never serve any.
  bool unserved_ = false;
  bool puts_off_refresh_ = false;
  Choice choice_;
  bool chosen_ = true;  ///< Whether choice_ still holds.
  DramClock next_event_ = kNoClock;
  std::uint64_t merged_ = 0;
  MeteredDram dram_;
};

}  // namespace cubesim::memory
