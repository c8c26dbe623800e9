#include "memory/dram_scheduler.hpp"

namespace cubesim::memory {

DramScheduler::DramScheduler(const DramPart& part, const DramPolicy& policy,
                             std::vector<Issued>* log)
    : map_(policy.address_map, part),
      closes_(policy.page_policy == PagePolicy::kClosed),
      shares_bus_(part.command_buses == 1),
      dram_(part, log) {}

[[gnu::always_inline]] inline DramClock DramScheduler::place(Command command, int bank,
                                                             DramClock from) {
  const DramClock at = bus_.first_free(
      std::max({from, last_column_ - CommandBus::kMemory, dram_.device().earliest(command, bank)}));
  bus_.take(at, from);
  return at;
}

void DramScheduler::open(int bank, std::int64_t row, DramClock arrival) {
  if (dram_.device().open_row(bank) != DramDevice::kClosed)
    dram_.precharge(bank, place(Command::kPrecharge, bank, arrival));
  dram_.activate(bank, row, place(Command::kActivate, bank, arrival),
                 std::max(arrival, last_column_ - CommandBus::kMemory));
}

void DramScheduler::refresh_until(DramClock clock) {
  while (dram_.refresh_due() <= clock) {
    const DramClock from = std::max(dram_.refresh_due(), last_column_ + 1);
    for (int bank = 0; bank < dram_.part().banks; ++bank) {
      if (dram_.device().open_row(bank) == DramDevice::kClosed) continue;
      dram_.precharge(bank, place(Command::kPrecharge, bank, from));
    }
    dram_.refresh(place(Command::kRefresh, 0, from), clock);
  }
}

}  // namespace cubesim::memory
