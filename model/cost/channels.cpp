#include "cost/channels.hpp"

#include "rtl/cube4_pkg.hpp"
#include "rtl/renderer_pkg.hpp"

namespace cubesim::cost {
namespace {

constexpr int kBeamPlaceBits = 3 * cube4::kCoordinateBits;
constexpr int kVoxelPlanesBits = cube4::kPlanes * cube4::kDistanceBits;
constexpr int kScannerStepBits = kBeamPlaceBits + cube4::kMoveBits + 2;

std::vector<Channel> cube3_channels(int lanes, int depth) {
  constexpr int kPlace = 3 * cube3::kIndexBits;
  const int row = lanes * cube3::kVoxelBits;
  const int neighbours = 4 * (row + cube3::kVoxelBits) + 2 * lanes * cube::kWeightBits;
  return {{"sequencer", 4 * cube3::kIndexBits + 1, depth},
          {"cfb", kPlace + 1 + row, cube3::kCrossingDepth, true},
          {"fast_bus", kPlace + 1 + row, cube3::kCrossingDepth, true},
          {"skewed_buffer", kPlace + neighbours, depth},
          {"trilin", kPlace + row, depth},
          {"abc_shader", kPlace + 4 * row, depth}};
}

std::vector<Channel> cube4_channels(int lanes, int depth, bool mini_blocks) {
  constexpr int kPlace = 3 * renderer::kIndexBits;
  const int row = lanes * renderer::kValueBits;
  const int window = (2 * (lanes + 3) + 6 * (lanes + 1)) * renderer::kValueBits;
  std::vector<Channel> all = {
      {"slice_buffer", kPlace + lanes + 2 * cube::kWeightBits + window, depth},
      {"interpolator", kPlace + lanes + 4 * row, depth},
      {"shader", kPlace + 4 * row, depth},
      {"cut_scanner", kScannerStepBits, depth},
      {"cut_distance", lanes * kVoxelPlanesBits, depth},
      {"cut_filter", kPlace + 4 * row, depth}};
  if (mini_blocks) all.insert(all.begin(), {"fetch", row, depth});
  return all;
}

std::vector<Channel> voxelizer_channels(int lanes, int depth) {
  constexpr int kTag = kBeamPlaceBits + 1;
  return {{"scanner", kScannerStepBits, depth},
          {"distance_unit",
           kTag + cube4::kEdges * cube4::kDistanceBits + lanes * (1 + kVoxelPlanesBits), depth},
          {"region", kTag + lanes * (cube4::kRegionBits + 3 * cube4::kOperandBits), depth},
          {"density_lut", kTag + lanes * cube4::kDensityBits, depth}};
}

}  // namespace

std::vector<Channel> channels(const Chip& chip) {
  std::vector<Channel> all =
      chip.machine == "cube3"   ? cube3_channels(chip.lanes, chip.channel_depth)
      : chip.machine == "cube4" ? cube4_channels(chip.lanes, chip.channel_depth, chip.mini_blocks)
                                : voxelizer_channels(chip.lanes, chip.channel_depth);
  for (Channel& channel : all) {
    if (chip.depths.contains(channel.name)) channel.depth = chip.depths.at(channel.name);
  }
  return all;
}

}  // namespace cubesim::cost
