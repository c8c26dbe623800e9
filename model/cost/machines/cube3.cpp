// The channels and memories of Cube-3.
#include <algorithm>
#include <cmath>

#include "cost/inventory.hpp"
#include "rtl/cube3_chip_pkg.hpp"

namespace cubesim::cost {
namespace {

std::vector<Channel> cube3_channels(const Chip& chip) {
  const int lanes = chip.lanes;
  const int depth = chip.channel_depth;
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

/// What Cube-3's memories are measured in.
struct Cube3Sizes {
  explicit Cube3Sizes(const Chip& chip)
      : lanes(chip.lanes),
        side(chip.side),
        rays(2 * side + cube3::kSpareRays),
        parts(std::max<Count>(ceiling_of(side, lanes), 2)) {}

  /// The depth of each bank, for a table of `rows` that has a value for each slice.
  [[nodiscard]] Count depth(Count rows, Count values_in_a_read) const {
    return ceiling_of(rows * side, values_in_a_read);
  }

  Count lanes;
  Count side;
  Count rays;   ///< In a scanline, and scanlines in a base plane.
  Count parts;  ///< Of a ray. No memory has fewer than two words.
};

constexpr Count kPlanesRead = 2;
constexpr const char* kRaysRead = "units.skewed_buffer.busy";
constexpr const char* kRaysShaded = "units.abc_shader.busy";

void add_skewed_buffers(const Chip& chip, UsedMemories& all) {
  const Cube3Sizes sizes(chip);
  const Count lanes = sizes.lanes;
  const Count banks = chip.buffers * lanes;
  const Use main = [lanes](const Statistics& run) {
    return Accesses{run.number(kRaysRead) * static_cast<double>(kPlanesRead * lanes),
                    run.number("buffers.writes")};
  };
  // The seams have the first slice of each partial ray, and so a share of the slices that is the
  // partial rays read over the voxels read.
  const Use seams = [](const Statistics& run) {
    const double reads = run.number(kRaysRead) * kPlanesRead;
    return Accesses{
        reads, run.number("buffers.writes") * reads / std::max(run.number("buffers.reads"), 1.0)};
  };
  const std::string unit = "skewed_buffer";
  constexpr Count kVoxel = cube3::kVoxelBits;
  all.push_back({{unit, "main", banks, sizes.depth(sizes.rays, lanes), kVoxel}, main});
  all.push_back(
      {{unit, "seam", banks, sizes.depth(ceiling_of(sizes.rays, lanes), lanes), kVoxel}, seams});
  all.push_back({{unit, "one_ray", 1, sizes.parts, kPlanesRead * (lanes + 1) * kVoxel},
                 per(kRaysRead, 1, 1)});
}

void add_abc_planes(const Cube3Sizes& sizes, UsedMemories& all) {
  constexpr Count kWindow = 3;  // Rays across, and planes.
  const std::string unit = "abc_shader";
  const Count row = sizes.lanes * cube3::kVoxelBits;
  const Use each_ray = per(kRaysShaded, kWindow, kWindow);
  all.push_back({{unit, "planes", 1, sizes.depth(sizes.rays, sizes.lanes), (kWindow - 1) * row},
                 per(kRaysShaded, 1, 1)});
  all.push_back({{unit, "one_ray", kWindow, sizes.parts, kWindow * row}, each_ray});
  all.push_back(
      {{unit, "almost_one_ray", kWindow, sizes.parts, kWindow * cube3::kVoxelBits}, each_ray});
}

void add_templates(const Cube3Sizes& sizes, UsedMemories& all) {
  constexpr Count kIndex = cube3::kIndexBits;
  constexpr Count kSpan = 2 * kIndex;
  constexpr Count kWord = cube3_chip::kWordBits;
  const Count lanes = sizes.lanes;
  const Count rays = sizes.rays;

  // These are read once for each scanline, which no counter has. So few reads hardly matter, and
  // each base plane is taken to be square.
  const Use each_plane = [](const Statistics& run) {
    const double passes = run.number("base_planes");
    return Accesses{std::sqrt(run.number("rays") * passes) + 2 * passes};
  };
  const Count position = kIndex + cube3_chip::kRowFractionBits;
  all.push_back({{"y_template", "spans", 1, rays, kSpan}, each_plane});
  all.push_back({{"y_template", "rows_low", 1, rays, kWord}, each_plane});
  all.push_back({{"y_template", "rows_high", 1, rays, position - kWord}, each_plane});

  const Count keeps = ceiling_of(lanes, cube3_chip::kShearColumns);
  const Count columns = ceiling_of(lanes, keeps);
  all.push_back({{"shear_template", "rays", 1, sizes.depth(sizes.side, lanes), kIndex},
                 per("bus.transfers", 1)});
  all.push_back(
      {{"shear_template", "keeps", keeps, sizes.depth(sizes.side, keeps * columns), columns},
       per("bus.transfers", keeps)});

  const Count pairs = ceiling_of(lanes, 2);
  all.push_back({{"read_template", "empty", 1, rays, 1}, per("cycles", 1)});
  all.push_back({{"read_template", "spans", 2, rays, kSpan}, per(kRaysRead, 2)});
  all.push_back({{"read_template", "weights", 2 * pairs, sizes.depth(rays, 2 * pairs),
                  Count{2} * cube::kWeightBits},
                 per(kRaysRead, 2 * pairs)});

  all.push_back({{"shade_template", "visible", 2, rays, kSpan}, per(kRaysShaded, 2)});
  all.push_back({{"shade_template", "scales", lanes, sizes.parts, kWord}, per(kRaysShaded, lanes)});
}

UsedMemories cube3_memories(const Chip& chip) {
  UsedMemories all;
  add_skewed_buffers(chip, all);
  add_abc_planes(Cube3Sizes(chip), all);
  add_shader_tables(chip, "abc_shader", all);
  add_templates(Cube3Sizes(chip), all);
  return all;
}

}  // namespace

extern const Inventory kCube3Inventory = {"cube3", cube3_channels, cube3_memories,
                                          "units.abc_shader.busy"};

}  // namespace cubesim::cost
