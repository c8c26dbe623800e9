// The channels and memories of Cube-4's voxelizer.
#include "cost/inventory.hpp"

namespace cubesim::cost {
namespace {

std::vector<Channel> voxelizer_channels(const Chip& chip) {
  const int lanes = chip.lanes;
  const int depth = chip.channel_depth;
  constexpr int kTag = kBeamPlaceBits + 1;
  return {{"scanner", kScannerStepBits, depth},
          {"distance_unit",
           kTag + cube4::kEdges * cube4::kDistanceBits + lanes * (1 + kVoxelPlanesBits), depth},
          {"region", kTag + lanes * (cube4::kRegionBits + 3 * cube4::kOperandBits), depth},
          {"density_lut", kTag + lanes * cube4::kDensityBits, depth}};
}

UsedMemories voxelizer_memories(const Chip& chip) {
  return {{{"density_lut", "filter", chip.lanes, Count{1} << chip.table_bits, cube4::kDensityBits},
           while_moving("density_lut", chip.lanes)}};
}

}  // namespace

extern const Inventory kVoxelizerInventory = {"voxelizer", voxelizer_channels, voxelizer_memories,
                                              "units.region.busy"};

}  // namespace cubesim::cost
