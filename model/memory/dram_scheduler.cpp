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

void DramScheduler::note(const Issued& command) {
  log_->push_back(command);
}

[[gnu::always_inline]] inline void DramScheduler::issue_row_command(Command command, int bank,
                                                                    std::int64_t row,
                                                                    DramClock from) {
  const DramClock at = bus_.first_free(
      std::max({from, last_column_ - CommandBus::kMemory, device_.earliest(command, bank)}));
  bus_.take(at, from);
  issue(command, bank, row, at);
}

void DramScheduler::open(int bank, std::int64_t row, DramClock arrival) {
  counts_.opening_clocks += bank == last_opened_ ? part_->ras + part_->rp : part_->rrd_s;
  last_opened_ = bank;
  if (device_.open_row(bank) == DramDevice::kClosed) {
    ++counts_.row_misses;
  } else {
    ++counts_.row_conflicts;
    issue_row_command(Command::kPrecharge, bank, 0, arrival);
  }
  issue_row_command(Command::kActivate, bank, row, arrival);
}

void DramScheduler::refresh_until(DramClock clock) {
  while (refresh_due_ <= clock) {
    const DramClock from = std::max(refresh_due_, last_column_ + 1);
    for (int bank = 0; bank < part_->banks; ++bank) {
      if (device_.open_row(bank) == DramDevice::kClosed) continue;
      issue_row_command(Command::kPrecharge, bank, 0, from);
    }
    issue_row_command(Command::kRefresh, 0, 0, from);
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

}  // namespace cubesim::memory
