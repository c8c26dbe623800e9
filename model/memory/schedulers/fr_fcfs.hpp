// First ready, first come, first served: of the commands that are legal in a clock, that of the
// oldest burst issues. Row hits tend to be ready first, and have no other priority.
//
// Only a bank's oldest burst can have its row closed, and while others want that row, only once it
// has been used a few times.
#pragma once

#include "memory/schedulers/window_scheduler.hpp"

namespace cubesim::memory {

class FrFcfs final : public WindowScheduler {
 public:
  using WindowScheduler::WindowScheduler;
  [[nodiscard]] std::unique_ptr<Scheduler> clone() const override {
    return std::make_unique<FrFcfs>(*this);
  }

 private:
  static constexpr int kUsesBeforeYielding = 4;

  [[nodiscard]] Choice choose() const override {
    Choice best;
    for (const int bank : wanted_banks()) {
      const Queue& waiting = queue(bank);
      const std::int64_t open = dram().device().open_row(bank);
      if (open == DramDevice::kClosed) {
        consider(Command::kActivate, bank, waiting.first, best);
        continue;
      }
      // Of two reads of the open row, or two writes, the younger is never ready first.
      bool seeks_read = waiting.reads > 0;
      bool seeks_write = waiting.writes > 0;
      bool hit = false;
      for (int index = waiting.first; index != kNoEntry && (seeks_read || seeks_write);
           index = entry(index).next) {
        const Entry& own = entry(index);
        if (own.row != open) continue;
        hit = true;
        if (seeks_read && !own.write) {
          consider(Command::kRead, bank, index, best);
          seeks_read = false;
        } else if (seeks_write && own.write && !own.behind_read) {
          consider(Command::kWrite, bank, index, best);
          seeks_write = false;
        }
      }
      if (entry(waiting.first).row != open && (!hit || dram().uses(bank) >= kUsesBeforeYielding))
        consider(Command::kPrecharge, bank, waiting.first, best);
    }
    return best;
  }

  [[gnu::always_inline]] void consider(Command command, int bank, int index, Choice& best) const {
    const DramClock at = earliest(command, bank);
    if (at < best.at || (at == best.at && entry(index).entered < entry(best.entry).entered))
      best = {at, index, command};
  }
};

}  // namespace cubesim::memory
