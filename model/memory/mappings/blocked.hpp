// Cubic blocks, each whole in one module, and skewed as voxels are.
#pragma once

#include "memory/mapping.hpp"

namespace cubesim::memory {

struct BlockedMapping final : Mapping {
  explicit BlockedMapping(MappingShape shape) : modules(shape.modules), block(shape.block) {}
  [[nodiscard]] int module(Address at) const override {
    return (at.x / block + at.y / block + at.z / block) % modules;
  }
  [[nodiscard]] int column(int x) const override { return x / block / modules * block + x % block; }
  [[nodiscard]] std::uint64_t pattern(const Address& start, int axis) const override {
    return start[axis] % block;
  }
  int modules;
  int block;
};

}  // namespace cubesim::memory
