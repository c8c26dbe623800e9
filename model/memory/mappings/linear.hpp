// Plain interleaving: free of conflicts along x, and one module for a whole row along y or z.
#pragma once

#include "memory/mapping.hpp"

namespace cubesim::memory {

struct LinearMapping final : Mapping {
  explicit LinearMapping(MappingShape shape) : modules(shape.modules) {}
  [[nodiscard]] int module(Address at) const override { return at.x % modules; }
  [[nodiscard]] int column(int x) const override { return x / modules; }
  [[nodiscard]] std::uint64_t pattern(const Address& /*start*/, int /*axis*/) const override {
    return 0;
  }
  int modules;
};

}  // namespace cubesim::memory
