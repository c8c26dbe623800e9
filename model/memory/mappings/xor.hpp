// Needs no adders. Free of conflicts when p is a power of two, and otherwise not.
#pragma once

#include <bit>

#include "memory/mapping.hpp"

namespace cubesim::memory {

struct XorMapping final : Mapping {
  explicit XorMapping(MappingShape shape) : modules(shape.modules) {}
  [[nodiscard]] int module(Address at) const override { return (at.x ^ at.y ^ at.z) % modules; }
  [[nodiscard]] int column(int x) const override {
    return x / static_cast<int>(std::bit_floor(static_cast<unsigned>(modules)));
  }
  [[nodiscard]] std::uint64_t pattern(const Address& start, int axis) const override {
    if (std::has_single_bit(static_cast<unsigned>(modules))) return start[axis] & (modules - 1);
    const auto others = static_cast<std::uint64_t>(start.x ^ start.y ^ start.z ^ start[axis]);
    return others << 16 | static_cast<std::uint64_t>(start[axis]);
  }
  int modules;
};

}  // namespace cubesim::memory
