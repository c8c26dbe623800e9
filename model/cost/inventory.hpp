// What each machine's Verilog holds besides its logic. A file of machines/ lists it.
#pragma once

#include <functional>

#include "cost/channels.hpp"
#include "cost/memories.hpp"
#include "rtl/cube4_pkg.hpp"

namespace cubesim::cost {

using Count = std::int64_t;
/// A memory's accesses, from a run's counters.
using Use = std::function<Accesses(const Statistics&)>;

struct UsedMemory {
  Memory memory;
  Use use;
  bool skips_transparent = false;
};
using UsedMemories = std::vector<UsedMemory>;

struct Inventory {
  const char* machine;
  std::vector<Channel> (*channels)(const Chip& chip);
  UsedMemories (*memories)(const Chip& chip);
  /// A unit of the Verilog that the model lacks is taken to be busy for this counter's cycles.
  const char* busy_counter;
};

const Inventory& inventory_of(const Chip& chip);

// For the files of machines/.

Count ceiling_of(Count value, Count divisor);
/// `reads` and `writes` words for each count of a statistic.
Use per(std::string counter, Count reads, Count writes = 0);
/// A lane's table is read whenever the unit's pipeline moves, as it does in idle cycles too.
Use while_moving(const std::string& unit, Count lanes);
/// Both renderers have the same normal_lane and colour_lane.
void add_shader_tables(const Chip& chip, const std::string& unit, UsedMemories& all);

// The voxelizer's scanner and distance unit, which Cube-4's renderer has too, for its cuts.
inline constexpr int kBeamPlaceBits = 3 * cube4::kCoordinateBits;
inline constexpr int kVoxelPlanesBits = cube4::kPlanes * cube4::kDistanceBits;
inline constexpr int kScannerStepBits = kBeamPlaceBits + cube4::kMoveBits + 2;

}  // namespace cubesim::cost
