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
      const std::vector<Entry>& entries = queue(bank).entries;
      const std::int64_t open = dram().device().open_row(bank);
      if (open == DramDevice::kClosed) {
        consider(Command::kActivate, bank, 0, best);
        continue;
      }
      // Of two reads of the open row, or two writes, the younger is never ready first.
      const auto count = static_cast<int>(entries.size());
      bool seeks_read = queue(bank).writes < count;
      bool seeks_write = queue(bank).writes > 0;
      bool hit = false;
      for (int index = 0; index < count && (seeks_read || seeks_write); ++index) {
        const Entry& entry = entries[index];
        if (entry.row != open) continue;
        hit = true;
        if (seeks_read && !entry.burst.write) {
          consider(Command::kRead, bank, index, best);
          seeks_read = false;
        } else if (seeks_write && entry.burst.write && !entry.behind_read) {
          consider(Command::kWrite, bank, index, best);
          seeks_write = false;
        }
      }
      if (entries.front().row != open && (!hit || dram().uses(bank) >= kUsesBeforeYielding))
        consider(Command::kPrecharge, bank, 0, best);
    }
    return best;
  }

  [[gnu::always_inline]] void consider(Command command, int bank, int entry, Choice& best) const {
    const DramClock at = earliest(command, bank);
    const DramClock entered = queue(bank).entries[entry].entered;
    if (at < best.at || (at == best.at && entered < best.entered))
      best = {at, entered, command, bank, entry};
  }
};

}  // namespace cubesim::memory
