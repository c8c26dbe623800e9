// A DRAM as a scheduler drives it. It takes the commands, counts them, and keeps account of where
// the data pins' time goes.
#pragma once

#include <cstdint>
#include <vector>

#include "memory/dram_device.hpp"
#include "memory/open_time.hpp"

namespace cubesim::memory {

struct DramCounts {
  std::uint64_t row_hits = 0;       ///< Bursts that found their row open,
  std::uint64_t row_misses = 0;     ///< their bank closed,
  std::uint64_t row_conflicts = 0;  ///< or another row open.
  std::uint64_t refreshes = 0;
  /// The least clocks in which the rows could have been opened, in their order.
  std::uint64_t opening_clocks = 0;
  std::uint64_t activates = 0;
  std::uint64_t writes = 0;

  // Clocks in which a burst waited and the data pins carried nothing, by what it waited for.
  std::uint64_t refresh_clocks = 0;
  std::uint64_t turnaround_clocks = 0;
  std::uint64_t spacing_clocks = 0;  ///< tCCD.
  std::uint64_t row_switch_clocks = 0;

  [[nodiscard]] std::uint64_t bursts() const { return row_hits + row_misses + row_conflicts; }
};

struct Issued {
  Command command;
  int bank;
  std::int64_t row;
  DramClock at;
};

class MeteredDram {
 public:
  /// Keeps a reference to the part. If there is a log, it gets every command, in no set order.
  MeteredDram(const DramPart& part, std::vector<Issued>* log)
      : part_(&part), device_(part), banks_(part.banks), refresh_due_(part.refi), log_(log) {}

  [[nodiscard]] const DramPart& part() const { return *part_; }
  [[nodiscard]] const DramDevice& device() const { return device_; }
  [[nodiscard]] const DramCounts& counts() const { return counts_; }
  [[nodiscard]] DramClock refresh_due() const { return refresh_due_; }
  /// The clock after the last data.
  [[nodiscard]] DramClock data_ends() const { return data_ends_; }
  [[nodiscard]] DramClock open_clocks(DramClock end) const { return open_.clocks_before(end); }
  /// Reads and writes of the bank's row since it opened.
  [[nodiscard]] std::int64_t uses(int bank) const { return banks_[bank].uses; }

  /// No precharge to come will be before `settled`.
  [[gnu::always_inline]] void activate(int bank, std::int64_t row, DramClock at,
                                       DramClock settled) {
    ++counts_.activates;
    counts_.opening_clocks += bank == last_opened_ ? part_->ras + part_->rp : part_->rrd_s;
    last_opened_ = bank;
    banks_[bank].opened = at;
    banks_[bank].uses = 0;
    open_.open(at, at + part_->ras, settled);
    issue(Command::kActivate, bank, row, at);
  }

  /// For the sake of another row, or of a refresh.
  [[gnu::always_inline]] void precharge(int bank, DramClock at) {
    banks_[bank].displaced = true;
    close(Command::kPrecharge, bank, at);
  }
  /// Closes the row as soon after its last read or write as the rules allow.
  void auto_precharge(int bank) {
    close(Command::kAutoPrecharge, bank, device_.earliest(Command::kAutoPrecharge, bank));
  }

  /// A read or a write of the open row. Some burst has been waiting ever since `wanted_from`.
  /// Returns the clock after its data.
  [[gnu::always_inline]] DramClock transfer(Command command, int bank, DramClock at,
                                            DramClock wanted_from) {
    Bank& own = banks_[bank];
    ++(own.uses++ > 0  ? counts_.row_hits
       : own.displaced ? counts_.row_conflicts
                       : counts_.row_misses);
    own.displaced = false;
    counts_.writes += command == Command::kWrite ? 1 : 0;
    const DramClock seamless = data_ends_ - (command == Command::kRead ? part_->cl : part_->cwl);
    if (const DramClock from = std::max(seamless, wanted_from); from < at)
      charge_pause(command, bank, from, at);
    last_transfer_ = command;
    issue(command, bank, device_.open_row(bank), at);
    return data_ends_ = device_.data_ends(command, at);
  }

  /// The one that is due. If no burst comes before `rest_until`, those that leave no mark on what
  /// follows are only counted.
  void refresh(DramClock at, DramClock rest_until);

 private:
  struct Bank {
    DramClock opened = 0;
    std::int64_t uses = 0;
    bool displaced = false;  ///< A row was closed to make room for the next.
  };

  [[gnu::always_inline]] void issue(Command command, int bank, std::int64_t row, DramClock at) {
    device_.issue(command, bank, at, row);
    if (log_ != nullptr) [[unlikely]] {
      note({command, bank, row, at});
    }
  }
  [[gnu::always_inline]] void close(Command command, int bank, DramClock at) {
    open_.close(banks_[bank].opened, at);
    issue(command, bank, 0, at);
  }
  [[gnu::always_inline]] void charge_pause(Command command, int bank, DramClock from,
                                           DramClock at) {
    const DramClock refreshed = std::clamp(refresh_ends_, from, at);
    const DramClock spaced = std::max(device_.earliest_after_bursts(command, bank), refreshed);
    counts_.refresh_clocks += static_cast<std::uint64_t>(refreshed - from);
    (command == last_transfer_ ? counts_.spacing_clocks : counts_.turnaround_clocks) +=
        static_cast<std::uint64_t>(spaced - refreshed);
    counts_.row_switch_clocks += static_cast<std::uint64_t>(at - spaced);
  }
  void note(const Issued& command);

  const DramPart* part_;
  DramDevice device_;
  std::vector<Bank> banks_;
  DramClock refresh_due_;
  DramClock refresh_ends_ = 0;
  DramClock data_ends_ = 0;
  Command last_transfer_ = Command::kRead;
  int last_opened_ = -1;  ///< A bank.
  std::vector<Issued>* log_;
  DramCounts counts_;
  OpenTime open_;
};

}  // namespace cubesim::memory
