// The modules form a box that tiles the volume. With 8, a cell's corners never conflict.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "memory/mapping.hpp"

namespace cubesim::memory {

struct TiledMapping final : Mapping {
  explicit TiledMapping(MappingShape shape) {
    // Each prime factor, from the largest, goes to the side that is shortest so far.
    std::vector<int> primes;
    for (int left = shape.modules, factor = 2; left > 1; ++factor) {
      for (; left % factor == 0; left /= factor) primes.insert(primes.begin(), factor);
    }
    for (const int prime : primes) *std::min_element(box.begin(), box.end()) *= prime;
  }
  [[nodiscard]] int module(Address at) const override {
    return at.x % box[0] + box[0] * (at.y % box[1] + box[1] * (at.z % box[2]));
  }
  [[nodiscard]] int column(int x) const override { return x / box[0]; }
  [[nodiscard]] std::uint64_t pattern(const Address& /*start*/, int /*axis*/) const override {
    return 0;
  }
  std::array<int, 3> box{1, 1, 1};
};

}  // namespace cubesim::memory
