#include "memory/dram_scheduler.hpp"

#include <bit>

namespace cubesim::memory {

DramScheduler::DramScheduler(const DramPart& part, std::vector<Issued>* log)
    : part_(&part),
      device_(part),
      page_shift_(std::countr_zero(static_cast<unsigned>(part.page_bytes / part.burst_bytes()))),
      bank_shift_(std::countr_zero(static_cast<unsigned>(part.banks))),
      refresh_due_(part.refi),
      log_(log) {}

[[gnu::always_inline]] inline DramClock DramScheduler::issue(Command command, int bank,
                                                             std::int64_t row, DramClock from) {
  const DramClock at = bus_.claim(std::max(from, device_.earliest(command, bank)));
  device_.issue(command, bank, at, row);
  if (log_ != nullptr) [[unlikely]] {
    log_->push_back({command, bank, row, at});
  }
  return at;
}

void DramScheduler::refresh_until(DramClock clock) {
  while (refresh_due_ <= clock) {
    const DramClock from = std::max(refresh_due_, last_column_ + 1);
    for (int bank = 0; bank < part_->banks; ++bank) {
      if (device_.open_row(bank) == DramDevice::kClosed) continue;
      issue(Command::kPrecharge, bank, 0, from);
    }
    issue(Command::kRefresh, 0, 0, from);
    refresh_due_ += part_->refi;
    ++counts_.refreshes;
    // In a long rest each ends before the next is due, and only the last holds anything up.
    if (device_.earliest(Command::kRefresh, 0) <= refresh_due_ && refresh_due_ < clock) {
      const DramClock unseen = (clock - refresh_due_) / part_->refi;
      refresh_due_ += unseen * part_->refi;
      counts_.refreshes += static_cast<std::uint64_t>(unseen);
    }
  }
}

DramClock DramScheduler::access(std::int64_t burst, bool write, DramClock arrival) {
  if (const DramClock start = std::max(arrival, last_column_); start >= refresh_due_) {
    refresh_until(start);
  }
  const std::int64_t page = burst >> page_shift_;
  const auto bank = static_cast<int>(page & (part_->banks - 1));
  const std::int64_t row = page >> bank_shift_;
  if (const std::int64_t open = device_.open_row(bank); open == row) {
    ++counts_.row_hits;
  } else {
    ++(open == DramDevice::kClosed ? counts_.row_misses : counts_.row_conflicts);
    if (open != DramDevice::kClosed) issue(Command::kPrecharge, bank, 0, arrival);
    issue(Command::kActivate, bank, row, arrival);
  }

  const DramClock from = std::max(arrival, last_column_ + 1);
  last_column_ =
      write ? issue(Command::kWrite, bank, row, from) : issue(Command::kRead, bank, row, from);
  return device_.data_ends(write ? Command::kWrite : Command::kRead, last_column_);
}

}  // namespace cubesim::memory
