// Applies another mapping to cubes of voxels, so that each cube is whole in one module.
#pragma once

#include <memory>
#include <utility>

#include "memory/mapping.hpp"

namespace cubesim::memory {

struct CoarseMapping final : Mapping {
  CoarseMapping(std::unique_ptr<Mapping> of_cubes, int edge)
      : cubes(std::move(of_cubes)), grain(edge) {}
  [[nodiscard]] int module(Address at) const override { return cubes->module(at / grain); }
  [[nodiscard]] int column(int x) const override {
    return cubes->column(x / grain) * grain + x % grain;
  }
  [[nodiscard]] std::uint64_t pattern(const Address& start, int axis) const override {
    return cubes->pattern(start / grain, axis) * grain + start[axis] % grain;
  }
  std::unique_ptr<Mapping> cubes;
  int grain;
};

}  // namespace cubesim::memory
