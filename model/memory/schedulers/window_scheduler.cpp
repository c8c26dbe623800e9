#include "memory/schedulers/window_scheduler.hpp"

#include <algorithm>

namespace cubesim::memory {

WindowScheduler::WindowScheduler(const DramPart& part, const DramPolicy& policy,
                                 std::vector<Issued>* log)
    : map_(policy.address_map, part),
      window_(policy.window),
      closes_(policy.page_policy == PagePolicy::kClosed),
      shares_bus_(part.command_buses == 1),
      queues_(part.banks),
      dram_(part, log) {}

Scheduler::Outcome WindowScheduler::add(const Burst& burst) {
  if (2 * first_arrival_ >= arrivals_.size()) {
    arrivals_.erase(arrivals_.begin(),
                    arrivals_.begin() + static_cast<std::ptrdiff_t>(first_arrival_));
    first_arrival_ = 0;
  }
  arrivals_.push_back(burst);
  next_event_ = std::min(next_event_, next_intake());
  return {.pending = 1};
}

inline DramClock WindowScheduler::next_intake() const {
  if (register_bank_ >= 0)
    return held_ < window_ ? std::max(register_.entered + 1, room_from_) : kNoClock;
  if (first_arrival_ == arrivals_.size()) return kNoClock;
  return std::max(arrivals_[first_arrival_].arrival, register_free_);
}

inline void WindowScheduler::hold_buses_until(DramClock clock) {
  row_bus_free_ = std::max(row_bus_free_, clock);
  column_bus_free_ = std::max(column_bus_free_, clock);
}

inline bool WindowScheduler::merge(Entry& entry, Queue& into,
                                   std::vector<Completion>& completions) {
  // An address has a read in the window at most, and a write after it.
  Entry* latest = nullptr;
  for (Entry& other : into.entries) {
    if (other.burst.number == entry.burst.number) latest = &other;
  }
  if (latest == nullptr) return false;
  if (entry.burst.write && !latest->burst.write) {
    entry.behind_read = true;
    return false;
  }
  if (entry.burst.write == latest->burst.write) {
    latest->shared = true;
    sharers_.push_back({latest->entered, entry.burst.tag, entry.entered});
  } else {
    completions.push_back({entry.burst.tag, entry.entered, entry.entered + 1});
  }
  ++merged_;
  return true;
}

inline void WindowScheduler::move_to_window(DramClock at) {
  Queue& into = queues_[register_bank_];
  if (into.entries.empty()) wanted_banks_.push_back(register_bank_);
  into.entries.push_back(register_);
  into.writes += register_.burst.write ? 1 : 0;
  if (held_++ == 0) wanted_from_ = at + 1;
  register_bank_ = -1;
  register_free_ = at;
  hold_buses_until(at + 1);
  chosen_ = false;
}

inline void WindowScheduler::take_in(DramClock at, std::vector<Completion>& completions) {
  if (register_bank_ >= 0) {
    move_to_window(at);
    return;
  }
  const Burst& burst = arrivals_[first_arrival_++];
  const auto [bank, row] = map_.locate(burst.number);
  register_ = {burst, row, at, false, false};
  register_free_ = at + 1;
  if (merge(register_, queues_[bank], completions)) return;
  register_bank_ = bank;
  // Then no command can come in between.
  if (held_ == 0 && at + 1 < dram_.refresh_due()) move_to_window(at + 1);
}

inline void WindowScheduler::retire(const Choice& choice, std::vector<Completion>& completions) {
  Queue& from = queues_[choice.bank];
  const Entry entry = from.entries[choice.entry];
  from.entries.erase(from.entries.begin() + choice.entry);
  from.writes -= entry.burst.write ? 1 : 0;
  if (from.entries.empty()) {
    *std::ranges::find(wanted_banks_, choice.bank) = wanted_banks_.back();
    wanted_banks_.pop_back();
  }
  if (held_-- == window_) room_from_ = choice.at;

  const DramClock done = dram_.transfer(choice.command, choice.bank, choice.at, wanted_from_);
  completions.push_back({entry.burst.tag, entry.entered, done});
  if (entry.shared) {
    std::erase_if(sharers_, [&](const Sharer& sharer) {
      if (sharer.with == entry.entered) completions.push_back({sharer.tag, sharer.entered, done});
      return sharer.with == entry.entered;
    });
  }
  const auto release = [&](Entry& other) {
    if (other.burst.number == entry.burst.number) other.behind_read = false;
  };
  if (from.writes > 0) std::ranges::for_each(from.entries, release);
  release(register_);
  if (closes_ && std::ranges::find(from.entries, entry.row, &Entry::row) == from.entries.end())
    dram_.auto_precharge(choice.bank);
}

inline void WindowScheduler::issue(const Choice& choice, std::vector<Completion>& completions) {
  hold_buses_until(choice.at + (shares_bus_ ? 1 : 0));
  if (choice.command == Command::kActivate) {
    dram_.activate(choice.bank, queues_[choice.bank].entries[choice.entry].row, choice.at,
                   choice.at);
    row_bus_free_ = choice.at + 1;
    puts_off_refresh_ = unserved_;
  } else if (choice.command == Command::kPrecharge) {
    dram_.precharge(choice.bank, choice.at);
    row_bus_free_ = choice.at + 1;
  } else {
    retire(choice, completions);
    column_bus_free_ = choice.at + 1;
    unserved_ = puts_off_refresh_ = false;
  }
  chosen_ = false;
}

// Open banks close one a clock, the lowest that may.
void WindowScheduler::refresh(DramClock rest_until) {
  hold_buses_until(dram_.refresh_due());
  while (true) {
    Choice first;
    for (int bank = 0; bank < std::ssize(queues_); ++bank) {
      if (dram_.device().open_row(bank) == DramDevice::kClosed) continue;
      if (const DramClock at = earliest(Command::kPrecharge, bank); at < first.at)
        first = {.at = at, .bank = bank};
    }
    if (first.at == kNoClock) break;
    dram_.precharge(first.bank, first.at);
    hold_buses_until(first.at + 1);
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
    } else if (intake < command) {
      take_in(intake, completions);
    } else {
      issue(choice_, completions);
    }
  }
}

}  // namespace cubesim::memory
