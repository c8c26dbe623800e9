// One DRAM's state, and the rules for when it takes each command.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <vector>

#include "memory/dram_part.hpp"

namespace cubesim::memory {

/// Counts the DRAM's own clocks.
using DramClock = std::int64_t;

inline constexpr DramClock kNoClock = std::numeric_limits<DramClock>::max();

/// An auto-precharge is asked for by a read or a write, and takes no clock of the command bus.
enum class Command : std::uint8_t {
  kActivate,
  kPrecharge,
  kRead,
  kWrite,
  kRefresh,
  kAutoPrecharge
};

class DramDevice {
 public:
  static constexpr std::int64_t kClosed = -1;

  /// Keeps a reference to the part. Bank b is in group b mod groups.
  explicit DramDevice(const DramPart& part)
      : part_(&part), burst_(part.burst_clocks()), banks_(part.banks), groups_(part.groups) {}

  [[nodiscard]] std::int64_t open_row(int bank) const { return banks_[bank].row; }

  /// The first clock in which the command breaks no rule. A refresh needs all banks closed.
  [[nodiscard, gnu::always_inline]] DramClock earliest(Command command, int bank) const {
    const Bank& own = banks_[bank];
    const Limits& group = groups_[bank & (part_->groups - 1)];
    switch (command) {
      case Command::kActivate:
        return std::max({own.activate, group.activate, all_.activate, window_[oldest_]});
      case Command::kPrecharge:
      case Command::kAutoPrecharge:
        return own.precharge;
      case Command::kRead:
      case Command::kWrite:
        return std::max(own.column, earliest_after_bursts(command, bank));
      default:
        return refresh_;
    }
  }

  /// For a read or a write: the same, by the rules between bursts alone.
  [[nodiscard, gnu::always_inline]] DramClock earliest_after_bursts(Command command,
                                                                    int bank) const {
    const Limits& group = groups_[bank & (part_->groups - 1)];
    return command == Command::kRead ? std::max(group.read, all_.read)
                                     : std::max(group.write, all_.write);
  }

  /// Only an activation needs a row.
  [[gnu::always_inline]] void issue(Command command, int bank, DramClock at, std::int64_t row = 0) {
    const DramPart& part = *part_;
    Bank& own = banks_[bank];
    Limits& group = groups_[bank & (part.groups - 1)];
    switch (command) {
      case Command::kActivate:
        own.row = row;
        own.column = at + part.rcd;
        own.precharge = at + part.ras;
        group.activate = at + part.rrd_l;
        all_.activate = at + part.rrd_s;
        window_[oldest_] = at + part.faw;
        oldest_ = (oldest_ + 1) % window_.size();
        break;
      case Command::kPrecharge:
      case Command::kAutoPrecharge:
        own.row = kClosed;
        own.activate = at + part.rp;
        raise(refresh_, own.activate);
        break;
      case Command::kRead:
        raise(own.precharge, at + part.rtp);
        group.read = at + part.ccd_l;
        all_.read = at + std::max(burst_, part.ccd_s);
        raise(all_.write, at + part.cl + burst_ + part.turnaround - part.cwl);
        break;
      case Command::kWrite:
        raise(own.precharge, at + part.cwl + burst_ + part.wr);
        group.write = at + part.ccd_l;
        all_.write = at + std::max(burst_, part.ccd_s);
        raise(group.read, at + part.cwl + burst_ + part.wtr_l);
        raise(all_.read, at + part.cwl + burst_ + part.wtr_s);
        break;
      default:
        refresh_ = at + part.rfc;
        raise(all_.activate, refresh_);
    }
  }

  /// The clock after the last data of a read or a write.
  [[nodiscard]] DramClock data_ends(Command command, DramClock issued) const {
    return issued + (command == Command::kRead ? part_->cl : part_->cwl) + burst_;
  }

 private:
  // Each clock is the first in which such a command may come.
  struct Bank {
    std::int64_t row = kClosed;
    DramClock activate = 0;
    DramClock precharge = 0;
    DramClock column = 0;
  };
  struct Limits {
    DramClock activate = 0;
    DramClock read = 0;
    DramClock write = 0;
  };

  static void raise(DramClock& limit, DramClock to) { limit = std::max(limit, to); }

  const DramPart* part_;
  int burst_;
  std::vector<Bank> banks_;
  std::vector<Limits> groups_;
  Limits all_;
  DramClock refresh_ = 0;
  std::array<DramClock, 4> window_{};  ///< When each of the last four activations stops counting.
  std::size_t oldest_ = 0;
};

}  // namespace cubesim::memory
