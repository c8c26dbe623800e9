// Cube-3's widths and latencies. They are written in rtl/cube3/cube3_pkg.sv.
#pragma once

#include <bit>

#include "rtl/cube3_pkg.hpp"
#include "rtl/cube_pkg.hpp"

namespace cubesim::cube3 {

using cube::kWeightBits;

inline constexpr int kMostGradientLevels = 1 << cube::kGradientIndexBits;

/// Levels of the cone's tree over a ray of this many samples.
constexpr int cone_levels(int slices) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(slices - 1)));
}

/// A cycle to load the leaves, and one for each level.
constexpr int cone_latency(int slices) {
  return 1 + cone_levels(slices);
}

}  // namespace cubesim::cube3
