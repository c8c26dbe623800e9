#include "memory/schedulers/window_scheduler.hpp"

#include <algorithm>
#include <utility>

namespace cubesim::memory {

WindowScheduler::WindowScheduler(const DramPart& part, const DramPolicy& policy,
                                 std::vector<Issued>* log)
    : map_(policy.address_map, part),
      window_(policy.window),
      closes_(policy.page_policy == PagePolicy::kClosed),
      shares_bus_(part.command_buses == 1),
      queues_(part.banks),
      dram_(part, log) {}

inline void WindowScheduler::append(Queue& list, int index) {
  (list.first == kNoEntry ? list.first : entries_[list.last].next) = index;
  list.last = index;
  entries_[index].next = kNoEntry;
}

inline void WindowScheduler::unlink(Queue& list, int index) {
  int before = kNoEntry;
  int* link = &list.first;
  for (; *link != index; link = &entries_[before].next) before = *link;
  *link = entries_[index].next;
  if (list.last == index) list.last = before;
}

inline void WindowScheduler::complete(int index, DramClock done,
                                      std::vector<Completion>& completions) {
  Completion& completion = completions.emplace_back();
  completion.tag = entries_[index].tag;
  completion.entered = entries_[index].entered;
  completion.done = done;
  entries_[index].next = std::exchange(free_, index);
}

inline DramClock WindowScheduler::next_intake() const {
  if (register_ != kNoEntry)
    return held_ < window_ ? std::max(entries_[register_].entered + 1, room_from_) : kNoClock;
  if (arrivals_.first == kNoEntry) return kNoClock;
  return std::max(entries_[arrivals_.first].entered, register_free_);
}

Scheduler::Outcome WindowScheduler::add(const Burst& burst) {
  if (free_ == kNoEntry) [[unlikely]] {
    free_ = static_cast<int>(entries_.size());
    entries_.emplace_back().next = kNoEntry;
  }
  const int index = std::exchange(free_, entries_[free_].next);
  Entry& added = entries_[index];
  const auto [bank, row] = map_.locate(burst.number);
  added.number = burst.number;
  added.row = row;
  added.entered = burst.arrival;
  added.tag = burst.tag;
  added.bank = bank;
  added.sharers = kNoEntry;
  added.write = burst.write;
  added.behind_read = false;
  append(arrivals_, index);
  ++backlog_;
  next_event_ = std::min(next_event_, next_intake());
  return {.pending = 1};
}

inline void WindowScheduler::hold_buses_until(DramClock clock) {
  row_bus_free_ = std::max(row_bus_free_, clock);
  column_bus_free_ = std::max(column_bus_free_, clock);
}

inline bool WindowScheduler::merge(int index, std::vector<Completion>& completions) {
  Entry& own = entries_[index];
  // An address has a read in the window at most, and a write after it.
  Entry* latest = nullptr;
  for (int other = queues_[own.bank].first; other != kNoEntry; other = entries_[other].next) {
    if (entries_[other].number == own.number) latest = &entries_[other];
  }
  if (latest == nullptr) return false;
  if (own.write && !latest->write) {
    own.behind_read = true;
    return false;
  }
  if (own.write == latest->write) {
    own.next = std::exchange(latest->sharers, index);
  } else {
    complete(index, own.entered + 1, completions);
  }
  ++merged_;
  return true;
}

inline void WindowScheduler::move_to_window(DramClock at) {
  const Entry& moved = entries_[register_];
  Queue& into = queues_[moved.bank];
  if (into.first == kNoEntry) wanted_banks_.push_back(moved.bank);
  append(into, std::exchange(register_, kNoEntry));
  ++(moved.write ? into.writes : into.reads);
  if (held_++ == 0) wanted_from_ = at + 1;
  register_free_ = at;
  hold_buses_until(at + 1);
  chosen_ = false;
}

inline void WindowScheduler::enter(DramClock at, std::vector<Completion>& completions) {
  const int index = std::exchange(arrivals_.first, entries_[arrivals_.first].next);
  --backlog_;
  entries_[index].entered = at;
  register_free_ = at + 1;
  if (merge(index, completions)) return;
  register_ = index;
  // It moves on at once if nothing can come in between.
  if (held_ < window_ && chosen_ && at + 1 < std::min(choice_.at, dram_.refresh_due()))
    move_to_window(at + 1);
}

[[gnu::always_inline]] inline void WindowScheduler::transfer(std::vector<Completion>& completions) {
  const Entry& own = entries_[choice_.entry];
  Queue& from = queues_[own.bank];
  unlink(from, choice_.entry);
  --(own.write ? from.writes : from.reads);
  if (from.first == kNoEntry) {
    *std::ranges::find(wanted_banks_, own.bank) = wanted_banks_.back();
    wanted_banks_.pop_back();
  }
  if (held_-- == window_) room_from_ = choice_.at;
  const DramClock done = dram_.transfer(choice_.command, own.bank, choice_.at, wanted_from_);

  const auto release = [&own](Entry& other) {
    if (other.number == own.number) other.behind_read = false;
  };
  if (register_ != kNoEntry) release(entries_[register_]);
  if (from.writes > 0 || closes_) {
    bool row_wanted = false;
    for (int other = from.first; other != kNoEntry; other = entries_[other].next) {
      release(entries_[other]);
      row_wanted = row_wanted || entries_[other].row == own.row;
    }
    if (closes_ && !row_wanted) dram_.auto_precharge(own.bank);
  }
  for (int sharer = own.sharers; sharer != kNoEntry;)
    complete(std::exchange(sharer, entries_[sharer].next), done, completions);
  complete(choice_.entry, done, completions);
}

[[gnu::always_inline]] inline void WindowScheduler::issue(std::vector<Completion>& completions) {
  const Entry& own = entries_[choice_.entry];
  const DramClock at = choice_.at;
  hold_buses_until(at + (shares_bus_ ? 1 : 0));
  if (choice_.command == Command::kActivate) {
    dram_.activate(own.bank, own.row, at, at);
    row_bus_free_ = at + 1;
    puts_off_refresh_ = unserved_;
  } else if (choice_.command == Command::kPrecharge) {
    dram_.precharge(own.bank, at);
    row_bus_free_ = at + 1;
  } else {
    transfer(completions);
    column_bus_free_ = at + 1;
    unserved_ = puts_off_refresh_ = false;
  }
  chosen_ = false;
}

// Open banks close one a clock, the lowest that may.
void WindowScheduler::refresh(DramClock rest_until) {
  hold_buses_until(dram_.refresh_due());
  while (true) {
    int first = 0;
    DramClock soonest = kNoClock;
    for (int bank = 0; bank < std::ssize(queues_); ++bank) {
      if (dram_.device().open_row(bank) == DramDevice::kClosed) continue;
      if (earliest(Command::kPrecharge, bank) >= soonest) continue;
      first = bank;
      soonest = earliest(Command::kPrecharge, bank);
    }
    if (soonest == kNoClock) break;
    dram_.precharge(first, soonest);
    hold_buses_until(soonest + 1);
  }
  const DramClock at = earliest(Command::kRefresh, 0);
  dram_.refresh(at, rest_until);
  unserved_ = held_ > 0;
  hold_buses_until(at + 1);
  chosen_ = false;
}

void WindowScheduler::advance(DramClock limit, std::vector<Completion>& completions) {
  while (true) {
    const DramClock intake = next_intake();
    // Until a bus is free there is no need to choose, and what enters may change the choice.
    DramClock command = std::min(row_bus_free_, column_bus_free_);
    if (intake >= command) {
      if (!chosen_) choice_ = held_ == 0 ? Choice{} : choose();
      chosen_ = true;
      command = choice_.at;
    }
    const DramClock next = std::min(intake, command);
    const DramClock due = puts_off_refresh_ ? kNoClock : dram_.refresh_due();
    if (std::min(next, due) >= limit) {
      next_event_ = next;
      return;
    }
    if (due <= next) {
      refresh(held_ == 0 ? std::min(intake, limit - 1) : 0);
    } else if (intake >= command) {
      issue(completions);
    } else if (register_ == kNoEntry) {
      enter(intake, completions);
    } else {
      move_to_window(intake);
    }
  }
}

}  // namespace cubesim::memory
