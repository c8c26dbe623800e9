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
    if (at == floor) {
      earliest_taken_ = at;
      return;
    }
    Word& word = words_[at / kBits % words_.size()];
    word.taken = bits_of(word, at) | std::uint64_t{1} << at % kBits;
    word.first = at / kBits;
    latest_taken_ = std::max(latest_taken_, at);
  }

  [[nodiscard]] DramClock first_free(DramClock at) const {
    at += at == earliest_taken_ ? 1 : 0;
    for (int taken = 0; at <= latest_taken_; at += taken) {
      taken = std::countr_one(bits_of(words_[at / kBits % words_.size()], at) >> at % kBits);
      if (at % kBits + taken < kBits) return at + taken;
    }
    return at;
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

  DramClock earliest_taken_ =
      -1;                        ///< Apart from the words, which a DRAM that keeps up never needs.
  DramClock latest_taken_ = -1;  ///< In the words.
  std::array<Word, kMemory / kBits + 1> words_{};
};

}  // namespace cubesim::memory
