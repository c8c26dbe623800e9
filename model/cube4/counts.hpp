// What became of the voxels. Every engine gives the same counts.
#pragma once

#include <array>
#include <cstdint>

#include "base/statistics.hpp"

namespace cubesim::cube4 {

struct VoxelCounts {
  std::uint64_t triangles = 0;
  std::uint64_t scanned = 0;
  std::uint64_t written = 0;
  /// The voxels in reach, by the number of their region, 1 to 7.
  std::array<std::uint64_t, 8> regions{};

  void add(const VoxelCounts& more);
  void report(Statistics& stats) const;
};

}  // namespace cubesim::cube4
