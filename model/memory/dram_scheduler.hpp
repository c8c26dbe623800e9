// Turns one module's bursts into commands, each as early as the DRAM and its command bus allow.
//
// Reads and writes keep their order. Rows stay open until another is needed, and are opened and
// closed ahead of time, while earlier bursts still wait, so banks work side by side. All banks are
// refreshed together, as soon as that is due and the burst in hand is done.
#pragma once

#include <cstdint>
#include <vector>

#include "memory/command_bus.hpp"
#include "memory/dram_device.hpp"

namespace cubesim::memory {

struct DramCounts {
  std::uint64_t row_hits = 0;       ///< Bursts that found their row open,
  std::uint64_t row_misses = 0;     ///< their bank closed,
  std::uint64_t row_conflicts = 0;  ///< or another row open.
  std::uint64_t refreshes = 0;
  /// The least clocks in which the rows could have been opened, in their order.
  std::uint64_t opening_clocks = 0;
};

struct Issued {
  Command command;
  int bank;
  std::int64_t row;
  DramClock at;
};

class DramScheduler {
 public:
  /// Keeps a reference to the part. If there is a log, it gets every command, in no set order.
  explicit DramScheduler(const DramPart& part, std::vector<Issued>* log = nullptr);

  /// `burst` counts bursts from the module's start: along a row, then across the bank groups, the
  /// banks, and the rows. Arrivals must not go back. Returns the clock after its last data.
  [[gnu::always_inline]] DramClock access(std::int64_t burst, bool write, DramClock arrival) {
    if (const DramClock start = std::max(arrival, last_column_); start >= refresh_due_)
        [[unlikely]] {
      refresh_until(start);
    }
    const std::int64_t page = burst >> page_shift_;
    const auto bank = static_cast<int>(page & ((1 << bank_shift_) - 1));
    const std::int64_t row = page >> bank_shift_;
    if (device_.open_row(bank) == row) {
      ++counts_.row_hits;
    } else {
      open(bank, row, arrival);
    }
    // The bus is free: every other command so far comes before some read or write.
    const Command command = write ? Command::kWrite : Command::kRead;
    last_column_ = std::max({arrival, last_column_ + 1, device_.earliest(command, bank)});
    bus_.take(last_column_, arrival);
    issue(command, bank, row, last_column_);
    return device_.data_ends(command, last_column_);
  }
  /// Does the refreshes that fall due up to then.
  void refresh_until(DramClock clock);

  [[nodiscard]] const DramCounts& counts() const { return counts_; }

 private:
  [[gnu::always_inline]] void issue(Command command, int bank, std::int64_t row, DramClock at) {
    device_.issue(command, bank, at, row);
    if (log_ != nullptr) [[unlikely]] {
      note({command, bank, row, at});
    }
  }
  void note(const Issued& command);
  void open(int bank, std::int64_t row, DramClock arrival);
  /// As early as it can, from `from` on.
  void issue_row_command(Command command, int bank, std::int64_t row, DramClock from);

  const DramPart* part_;
  DramDevice device_;
  int page_shift_;
  int bank_shift_;
  DramClock refresh_due_;
  DramClock last_column_ = -1;
  int last_opened_ = -1;  ///< A bank.
  DramCounts counts_;
  std::vector<Issued>* log_;
  CommandBus bus_;
};

}  // namespace cubesim::memory
