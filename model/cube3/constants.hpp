// Cube-3's widths and latencies. The paper publishes none but the voxel's 16 bits: these are ours.
#pragma once

#include <bit>

namespace cubesim::cube3 {

inline constexpr int kWeightBits = 12;        // Of an interpolation weight, all fraction.
inline constexpr int kDensityIndexBits = 10;  // The classification table's density axis,
inline constexpr int kGradientIndexBits = 4;  // and its gradient axis.
inline constexpr int kHighlightIndexBits = 10;
inline constexpr int kRootIndexBits = 12;  // Of the reciprocal square root table.

inline constexpr int kSkewedBuffers = 3;

// In cycles, from taking an entry to offering its result.
inline constexpr int kCfbLatency = 2;
inline constexpr int kBusLatency = 1;
inline constexpr int kBufferLatency = 2;
inline constexpr int kTrilinLatency = 3;
inline constexpr int kShaderLatency = 12;
inline constexpr int kConeLevelLatency = 1;  // For each level, after one to load the leaves.

// The shader finishes a ray once it holds the whole of the next, and the next scanline.
inline constexpr int kShaderRayLag = 2;
inline constexpr int kShaderScanlineLag = 1;

/// Levels of the cone's tree over a ray of this many samples.
constexpr int cone_levels(int slices) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(slices - 1)));
}

}  // namespace cubesim::cube3
