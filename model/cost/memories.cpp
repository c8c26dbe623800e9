#include "cost/memories.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <stdexcept>

#include "rtl/cube3_chip_pkg.hpp"
#include "rtl/cube4_pkg.hpp"
#include "rtl/renderer_pkg.hpp"

namespace cubesim::cost {
namespace {

using Count = std::int64_t;
/// A memory's accesses, from a run's counters.
using Use = std::function<Accesses(const Statistics&)>;

struct UsedMemory {
  Memory memory;
  Use use;
  bool skips_transparent = false;
};
using UsedMemories = std::vector<UsedMemory>;

Count ceiling_of(Count value, Count divisor) {
  return (value + divisor - 1) / divisor;
}

/// `reads` and `writes` words for each count of a statistic.
Use per(std::string counter, Count reads, Count writes = 0) {
  return [counter = std::move(counter), reads, writes](const Statistics& run) {
    const double count = run.number(counter);
    return Accesses{count * static_cast<double>(reads), count * static_cast<double>(writes)};
  };
}

/// A lane's table is read whenever the unit's pipeline moves, as it does in idle cycles too.
Use while_moving(const std::string& unit, Count lanes) {
  return [stalls = "units." + unit + ".stalls.output", lanes](const Statistics& run) {
    return Accesses{(run.number("cycles") - run.number(stalls)) * static_cast<double>(lanes)};
  };
}

/// Both renderers have the same normal_lane and colour_lane.
void add_shader_tables(const Chip& chip, const std::string& unit, UsedMemories& all) {
  const Use use = while_moving(unit, chip.lanes);
  const Count classes = Count{chip.gradient_levels} << cube::kDensityIndexBits;
  all.push_back({{unit, "classes", chip.lanes, classes, 32}, use});
  all.push_back({{unit, "highlights", chip.lanes, 1 << cube::kHighlightIndexBits, 16}, use});
  all.push_back({{unit, "roots", chip.lanes, 1 << cube::kRootIndexBits, 16}, use});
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

UsedMemories used_memories(const Chip& chip) {
  if (chip.machine == "cube3") return cube3_memories(chip);
  if (chip.machine == "cube4") return cube4_memories(chip);
  return {{{"density_lut", "filter", chip.lanes, Count{1} << chip.table_bits, cube4::kDensityBits},
           while_moving("density_lut", chip.lanes)}};
}

}  // namespace

std::vector<Memory> memories(const Chip& chip) {
  std::vector<Memory> all;
  for (UsedMemory& each : used_memories(chip)) all.push_back(std::move(each.memory));
  return all;
}

Accesses accesses(const Chip& chip, const Memory& memory, const Statistics& run, double visible) {
  for (const auto& [own, use, skips_transparent] : used_memories(chip)) {
    if (own.unit != memory.unit || own.name != memory.name) continue;
    const auto [reads, writes] = use(run);
    const double share = skips_transparent ? visible : 1;
    return {share * reads, share * writes};
  }
  throw std::logic_error(chip.machine + " has no memory " + memory.unit + "." + memory.name);
}

}  // namespace cubesim::cost
