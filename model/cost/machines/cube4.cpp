// The channels and memories of Cube-4's renderer.
#include <bit>

#include "cost/inventory.hpp"
#include "rtl/renderer_pkg.hpp"

namespace cubesim::cost {
namespace {

std::vector<Channel> cube4_channels(const Chip& chip) {
  const int lanes = chip.lanes;
  const int depth = chip.channel_depth;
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
  if (chip.mini_blocks) all.insert(all.begin(), {"fetch", row, depth});
  return all;
}

UsedMemories cube4_memories(const Chip& chip) {
  constexpr Count kValue = renderer::kValueBits;
  const Count lanes = chip.lanes;
  const Count side = chip.side;
  const Count place = std::countr_zero(static_cast<unsigned>(chip.side));
  const std::string beams = "channels.slice_buffer.transfers";
  UsedMemories all;
  if (chip.mini_blocks) {
    const Use use = [beams](const Statistics& run) {
      return Accesses{2 * run.number(beams), run.number("channels.sequencer.transfers")};
    };
    all.push_back(
        {{"fetch", "slices", 2, ceiling_of(chip.columns, 2 * lanes) * 2 * side, lanes * kValue},
         use});
  }

  // A window has four rows of its own slice, and two of each of the slices beside it.
  constexpr Count kSlices = 3;
  constexpr Count kRowBanks = 4;
  constexpr Count kRowsRead = 8;
  const Count reach = lanes == 1 ? 2 : 1;
  const Count part_banks = 4 * reach;
  all.push_back({{"slice_buffer", "slices", kSlices * kRowBanks * part_banks,
                  ceiling_of(chip.columns, part_banks * lanes) * side / kRowBanks, lanes * kValue},
                 per(beams, kRowsRead * (2 * reach + 1), 1)});
  all.push_back(
      {{"slice_buffer", "crossings", 1, side, 2 + 2 * cube::kWeightBits + 4 * (place + 1)},
       per(beams, 1)});
  add_shader_tables(chip, "shader", all);

  all.push_back({{"compositor", "rays", lanes, ceiling_of(2 * side, lanes) * 2 * side, 4 * kValue},
                 per("samples", 1, 1),
                 true});
  all.push_back({{"compositor", "crossings", 1, side, 2 * (place + 1)}, per(beams, 1)});
  return all;
}

}  // namespace

extern const Inventory kCube4Inventory = {"cube4", cube4_channels, cube4_memories,
                                          "units.shader.busy"};

}  // namespace cubesim::cost
