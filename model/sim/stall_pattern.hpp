// Seeded random back-pressure. It is a function of the channel's name and the cycle alone, so
// that it does not depend on which cycles were simulated or by which engine.
#pragma once

#include <cstdint>
#include <string_view>

#include "sim/settings.hpp"

namespace cubesim::sim {

class StallPattern {
 public:
  StallPattern(const Settings& settings, std::string_view channel)
      : threshold_(static_cast<std::uint64_t>(settings.stall_probability * kCertain)),
        key_(static_cast<std::uint64_t>(settings.stall_seed)) {
    for (const char letter : channel) key_ = mix(key_ + static_cast<unsigned char>(letter));
  }

  [[nodiscard]] bool stalls(Cycle cycle) const {
    return threshold_ != 0 && mix(key_ + cycle * kGoldenRatio) % kCertain < threshold_;
  }
  [[nodiscard]] bool permanent() const { return threshold_ == kCertain; }

 private:
  static constexpr std::uint64_t kCertain = std::uint64_t{1} << 32;
  static constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;

  // The finalizer of SplitMix64.
  static constexpr std::uint64_t mix(std::uint64_t bits) {
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
  }

  std::uint64_t threshold_;
  std::uint64_t key_;
};

}  // namespace cubesim::sim
