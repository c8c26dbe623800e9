// A DRAM's command bus, which carries one command a clock. Commands are not placed in the order of
// their times, so it remembers which of the last thousand clocks are taken, and gives none earlier.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "memory/dram_device.hpp"

namespace cubesim::memory {

class CommandBus {
 public:
  /// Takes the first free clock from `from` on.
  DramClock claim(DramClock from) {
    for (DramClock at = std::max(from, (newest_ - kWords + 1) * kBits);;
         at = (at | (kBits - 1)) + 1) {
      const DramClock word = at >> kShift;
      for (newest_ = std::max(newest_, word - kWords); newest_ < word;)
        taken_[++newest_ & (kWords - 1)] = 0;
      std::uint64_t& taken = taken_[word & (kWords - 1)];
      if (const std::uint64_t free = ~taken >> (at & (kBits - 1)); free != 0) {
        at += std::countr_zero(free);
        taken |= std::uint64_t{1} << (at & (kBits - 1));
        return at;
      }
    }
  }

 private:
  static constexpr int kShift = 6;
  static constexpr int kBits = 1 << kShift;
  static constexpr int kWords = 16;

  DramClock newest_ = 0;  ///< The latest word that has a command.
  std::array<std::uint64_t, kWords> taken_{};
};

}  // namespace cubesim::memory
