// The hardware that a run stands for: all that its area depends on.
#pragma once

#include <map>
#include <string>

namespace cubesim::cost {

/// The fields are the parameters of the machine's Verilog, but may have values that it lacks.
struct Chip {
  std::string machine;  ///< cube3, cube4 or voxelizer.
  int lanes = 0;
  int channel_depth = 0;
  std::map<std::string, int> depths{};  ///< Of the channels that have their own.

  int side = 0;  ///< Of both renderers.

  bool arbiter = false;  ///< Of Cube-3.

  // Of Cube-4's renderer.
  int columns = 0;
  bool mini_blocks = false;

  // Of the voxelizer.
  int fraction_bits = 0;
  int table_bits = 0;
  int queue_depth = 0;
};

}  // namespace cubesim::cost
