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
  /// banks, and the rows. Returns the clock after its last data.
  DramClock access(std::int64_t burst, bool write, DramClock arrival);
  /// Does the refreshes that fall due up to then.
  void refresh_until(DramClock clock);

  [[nodiscard]] const DramCounts& counts() const { return counts_; }

 private:
  /// As early as it can, from `from` on. Returns its clock.
  DramClock issue(Command command, int bank, std::int64_t row, DramClock from);

  const DramPart* part_;
  DramDevice device_;
  int page_shift_;
  int bank_shift_;
  DramClock refresh_due_;
  CommandBus bus_;
  DramClock last_column_ = -1;
  DramCounts counts_;
  std::vector<Issued>* log_;
};

}  // namespace cubesim::memory
