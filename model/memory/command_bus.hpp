// A DRAM's command bus, which carries one command a clock. Commands are not placed in the order of
// their times, so it remembers which of the last thousand clocks are taken.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "memory/dram_device.hpp"

namespace cubesim::memory {

class CommandBus {
 public:
  /// How far before the latest command it is sure to remember.
  static constexpr DramClock kMemory = 960;

  /// No later command will be before `floor`.
  void take(DramClock at, DramClock floor) {
    if (floor > near_from_) {
      near_ = floor - near_from_ < kNear ? near_ >> (floor - near_from_) : 0;
      near_from_ = floor;
    }
    if (is_near(at)) {
      near_ |= NearBits{1} << (at - near_from_);
      return;
    }
    Word& word = words_[at / kBits % words_.size()];
    word.taken = bits_of(word, at) | std::uint64_t{1} << at % kBits;
    word.first = at / kBits;
    latest_in_words_ = std::max(latest_in_words_, at);
  }

  [[nodiscard]] DramClock first_free(DramClock at) const {
    while (true) {
      std::uint64_t taken =
          is_near(at) ? static_cast<std::uint64_t>(near_ >> (at - near_from_)) : 0;
      int known = kBits;
      if (at <= latest_in_words_) {
        taken |= bits_of(words_[at / kBits % words_.size()], at) >> at % kBits;
        known -= static_cast<int>(at % kBits);
      }
      const int run = std::countr_one(taken);
      if (run < known) return at + run;
      at += known;
    }
  }

 private:
  static constexpr std::uint64_t kBits = 64;
  struct Word {
    std::uint64_t first = 0;  ///< Its first clock, over kBits.
    std::uint64_t taken = 0;
  };

  /// None, if the word is for other clocks. A branch here would often be guessed wrong.
  static std::uint64_t bits_of(const Word& word, DramClock at) {
    return word.taken & -static_cast<std::uint64_t>(word.first == at / kBits);
  }

  [[nodiscard]] bool is_near(DramClock at) const {
    return static_cast<std::uint64_t>(at - near_from_) < kNear;
  }

  // The clocks just after the floor are kept apart from the words, which only a long backlog needs.
  __extension__ using NearBits = unsigned __int128;
  static constexpr DramClock kNear = 128;
  NearBits near_ = 0;
  DramClock near_from_ = 0;
  DramClock latest_in_words_ = -1;
  std::array<Word, kMemory / kBits + 1> words_{};
};

}  // namespace cubesim::memory
