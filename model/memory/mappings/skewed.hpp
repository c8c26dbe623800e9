// Any p voxels in a row, along any axis, lie in p modules.
#pragma once

#include "memory/mapping.hpp"

namespace cubesim::memory {

struct SkewedMapping final : Mapping {
  explicit SkewedMapping(MappingShape shape) : modules(shape.modules) {}
  [[nodiscard]] int module(Address at) const override { return (at.x + at.y + at.z) % modules; }
  [[nodiscard]] int column(int x) const override { return x / modules; }
  [[nodiscard]] std::uint64_t pattern(const Address& /*start*/, int /*axis*/) const override {
    return 0;
  }
  int modules;
};

}  // namespace cubesim::memory
