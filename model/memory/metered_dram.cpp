#include "memory/metered_dram.hpp"

namespace cubesim::memory {

void MeteredDram::note(const Issued& command) {
  log_->push_back(command);
}

void MeteredDram::refresh(DramClock at, DramClock rest_until) {
  issue(Command::kRefresh, 0, 0, at);
  for (Bank& bank : banks_) bank.displaced = false;
  refresh_ends_ = at + part_->rfc;
  refresh_due_ += part_->refi;
  ++counts_.refreshes;
  // In a long rest each ends before the next is due, and only the last holds anything up.
  if (refresh_ends_ <= refresh_due_ && refresh_due_ < rest_until) {
    const DramClock unseen = (rest_until - refresh_due_) / part_->refi;
    refresh_due_ += unseen * part_->refi;
    counts_.refreshes += static_cast<std::uint64_t>(unseen);
  }
}

}  // namespace cubesim::memory
