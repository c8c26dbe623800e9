// The oriented box filter as the hardware takes it: a scale for distances, and the table.
//
// Density is 1 - (distance - T/2) / W. The host scales distances so that distance² - (T/2)² runs
// from 0 to 1 over the ramp, whatever W and T are, and that is the table's address.
#pragma once

#include <cstdint>
#include <vector>

#include "cube4/settings.hpp"

namespace cubesim::cube4 {

struct Filter {
  explicit Filter(const Settings& settings);

  double reach;  ///< W + T/2, in voxels.
  double unit;   ///< The voxels that a distance of 1 stands for.
  /// To which the host rounds, and where the point is: never so low that operands need a shift up.
  int fraction_bits;
  int point;
  std::int32_t core;  ///< (T/2)², with kSquareBits of fraction.
  bool floating;
  int table_bits;
  std::vector<std::int32_t> table;
};

}  // namespace cubesim::cube4
