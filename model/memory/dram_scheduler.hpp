// The in-order scheduler. It places each command as early as the DRAM and its command bus allow.
//
// Reads and writes keep their order. Rows are opened and closed ahead of time, while earlier bursts
// still wait, so banks work side by side. All banks are refreshed together, as soon as that is due
// and the burst in hand is done.
#pragma once

#include <cstdint>
#include <vector>

#include "memory/address_map.hpp"
#include "memory/command_bus.hpp"
#include "memory/scheduler.hpp"

namespace cubesim::memory {

class DramScheduler final : public Scheduler {
 public:
  /// As Scheduler::make().
  DramScheduler(const DramPart& part, const DramPolicy& policy, std::vector<Issued>* log);
  explicit DramScheduler(const DramPart& part, std::vector<Issued>* log = nullptr)
      : DramScheduler(part, {}, log) {}
  [[nodiscard]] std::unique_ptr<Scheduler> clone() const override {
    return std::make_unique<DramScheduler>(*this);
  }

  /// Arrivals must not go back. Returns the clock after the burst's last data.
  [[gnu::always_inline]] DramClock access(std::int64_t burst, bool write, DramClock arrival) {
    if (const DramClock start = std::max(arrival, last_column_); start >= dram_.refresh_due())
        [[unlikely]] {
      refresh_until(start);
    }
    const auto [bank, row] = map_.locate(burst);
    if (dram_.device().open_row(bank) != row) open(bank, row, arrival);
    // The bus is free: every other command so far comes before some read or write.
    const Command command = write ? Command::kWrite : Command::kRead;
    last_column_ = std::max({arrival, last_column_ + 1, dram_.device().earliest(command, bank)});
    if (shares_bus_) bus_.take(last_column_, arrival);
    const DramClock done = dram_.transfer(command, bank, last_column_, arrival);
    if (closes_) dram_.auto_precharge(bank);
    return done;
  }
  /// Does the refreshes that fall due up to then.
  void refresh_until(DramClock clock);

  Outcome add(const Burst& burst) override {
    return {access(burst.number, burst.write, burst.arrival)};
  }
  void advance(DramClock limit, std::vector<Completion>& /*completions*/) override {
    refresh_until(limit - 1);
  }
  [[nodiscard]] const MeteredDram& dram() const override { return dram_; }
  [[nodiscard]] const DramCounts& counts() const { return dram_.counts(); }

 private:
  void open(int bank, std::int64_t row, DramClock arrival);
  /// Takes the first clock of the bus that a command for a row can have, from `from` on.
  DramClock place(Command command, int bank, DramClock from);

  AddressMap map_;
  bool closes_;
  bool shares_bus_;
  DramClock last_column_ = -1;
  MeteredDram dram_;
  CommandBus bus_;
};

}  // namespace cubesim::memory
