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
  [[nodiscard]] std::size_t backlog() const final { return backlog_; }
  [[nodiscard]] const MeteredDram& dram() const final { return dram_; }
  [[nodiscard]] std::uint64_t merged() const final { return merged_; }

 protected:
  static constexpr int kNoEntry = -1;

  /// A burst stays in one place from its arrival to its command, and lists link it by its index.
  /// Copying it along would take as long as scheduling it.
  struct Entry {
    std::int64_t number;
    std::int64_t row;
    DramClock entered;  ///< The older of two has the lower. Until it enters, this is its arrival.
    std::uint64_t tag;
    int bank;
    int next;
    int sharers;  ///< The list of those that have merged with it.
    bool write;
    bool behind_read;  ///< A write that must wait for a read of its address.
  };
  /// From the oldest on.
  struct Queue {
    int first = kNoEntry;
    int last = kNoEntry;
    int reads = 0;
    int writes = 0;
  };
  struct Choice {
    DramClock at = kNoClock;
    int entry = kNoEntry;
    Command command = Command::kRefresh;
  };

  /// The next command, if nothing else were to enter the window, which is not empty.
  [[nodiscard]] virtual Choice choose() const = 0;

  /// Those that have an entry in the window, in no set order.
  [[nodiscard]] const std::vector<int>& wanted_banks() const { return wanted_banks_; }
  [[nodiscard]] const Queue& queue(int bank) const { return queues_[bank]; }
  [[nodiscard]] const Entry& entry(int index) const { return entries_[index]; }
  /// The first clock in which the DRAM and the command bus can take it.
  [[nodiscard, gnu::always_inline]] DramClock earliest(Command command, int bank) const {
    const bool column = command == Command::kRead || command == Command::kWrite;
    return std::max(column ? column_bus_free_ : row_bus_free_,
                    dram_.device().earliest(command, bank));
  }

 private:
  void append(Queue& list, int index);
  void unlink(Queue& list, int index);
  void complete(int index, DramClock done, std::vector<Completion>& completions);
  [[nodiscard]] DramClock next_intake() const;
  void enter(DramClock at, std::vector<Completion>& completions);
  bool merge(int index, std::vector<Completion>& completions);
  void move_to_window(DramClock at);
  void issue(std::vector<Completion>& completions);
  void transfer(std::vector<Completion>& completions);
  void refresh(DramClock rest_until);
  void hold_buses_until(DramClock clock);

  AddressMap map_;
  int window_;
  bool closes_;
  bool shares_bus_;

  std::vector<Entry> entries_;
  int free_ = kNoEntry;
  Queue arrivals_;  ///< Those that have yet to enter.
  std::size_t backlog_ = 0;
  int register_ = kNoEntry;
  DramClock register_free_ = 0;

  std::vector<Queue> queues_;  ///< The window, by banks.
  std::vector<int> wanted_banks_;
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
