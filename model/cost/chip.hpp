// The hardware that a run stands for: all that its area depends on.
#pragma once

#include <map>
#include <string>

#include "rtl/cube3_pkg.hpp"
#include "rtl/cube_pkg.hpp"

namespace cubesim::cost {

/// The fields are the parameters of the machine's Verilog, but may have values that it lacks.
struct Chip {
  std::string machine;  ///< cube3, cube4 or voxelizer.
  int lanes = 0;
  int channel_depth = 0;
  std::map<std::string, int> depths{};  ///< Of the channels that have their own.

  // Of both renderers.
  int side = 0;
  int gradient_levels = 1 << cube::kGradientIndexBits;

  // Of Cube-3.
  bool arbiter = false;
  int buffers = cube3::kSkewedBuffers;

  // Of Cube-4's renderer.
  int columns = 0;
  bool mini_blocks = false;

  // Of the voxelizer.
  int fraction_bits = 0;
  int table_bits = 0;
  int queue_depth = 0;
};

}  // namespace cubesim::cost
