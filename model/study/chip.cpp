#include "study/chip.hpp"

#include <algorithm>
#include <bit>

#include "base/error.hpp"
#include "cosim/cube3_rtl.hpp"
#include "cube4/host/filter.hpp"
#include "memory/layout.hpp"

namespace cubesim::study {
namespace {

int power_of_two_from(int least) {
  return static_cast<int>(std::bit_ceil(static_cast<unsigned>(least)));
}

/// `usual` is for a chip that has neither a volume nor chip.side.
int side_of_chip(const Settings& settings, std::optional<glm::ivec3> size, int usual) {
  constexpr int kLeastSide = 8;
  const std::optional<int> given = settings.cost.side;
  const int needed = size ? std::max({size->x, size->y, size->z}) : given.value_or(usual);
  if (given && *given < needed) {
    throw InputError("chip.side: the volume's longest side is {}, which is more than {}", needed,
                     *given);
  }
  return power_of_two_from(std::max(given.value_or(needed), kLeastSide));
}

/// Units that have the names of their modules.
std::vector<synth::Part> units_named(std::initializer_list<const char*> names) {
  std::vector<synth::Part> units;
  for (const char* name : names) units.push_back({name, name});
  return units;
}

synth::Design cube3_design(const cost::Chip& chip, const hdl::Sources& sources) {
  std::vector<synth::Part> units = units_named(
      {"sequencer", "cfb", "fast_bus", "skewed_buffer", "trilin", "abc_shader", "cone"});
  for (const char* name : kAroundCube3Core) units.push_back({name, name});
  return {{"cube3", "cube3_chip"},
          sources,
          "cube3",
          chip.lanes,
          {{"Side", chip.side}, {"Arbiter", chip.arbiter ? 1 : 0}},
          units,
          {"lerp", "gradient_lane", "normal_lane", "colour_lane", "cone_node"}};
}

synth::Design cube4_design(const cost::Chip& chip, const hdl::Sources& sources) {
  std::vector<synth::Part> units = {{"box_sequencer", "box_sequencer"},
                                    {"fetch", "fetch"},
                                    {"slice_buffer", "slice_buffer"},
                                    {"interpolator", "interpolator"},
                                    {"shader", "shader"},
                                    {"cut_scanner", "scanner"},
                                    {"cut_distance", "distance_unit"},
                                    {"cut_filter", "cut_filter"},
                                    {"compositor", "compositor"}};
  if (!chip.mini_blocks)
    std::erase_if(units, [](const auto& unit) { return unit.name == "fetch"; });
  return {
      {"cube4", "renderer"},
      sources,
      "renderer",
      chip.lanes,
      {{"Side", chip.side}, {"Columns", chip.columns}, {"MiniBlocks", chip.mini_blocks ? 1 : 0}},
      units,
      {"lerp", "difference_lane", "normal_lane", "colour_lane", "cut_lane", "ray_bank"}};
}

synth::Design voxelizer_design(const cost::Chip& chip, const hdl::Sources& sources) {
  return {{"voxelizer", "voxelizer"},
          sources,
          "cube4",
          chip.lanes,
          {{"FractionBits", chip.fraction_bits},
           {"TableBits", chip.table_bits},
           {"QueueDepth", chip.queue_depth}},
          units_named({"scanner", "distance_unit", "region", "density_lut", "write_back"}),
          {"region_lane"}};
}

}  // namespace

cost::Chip chip_for(const std::string& machine, const Settings& settings,
                    std::optional<glm::ivec3> size) {
  constexpr int kCube3Lanes = 8;
  constexpr int kUsualSide = 256;
  cost::Chip chip{
      machine,
      settings.sim.pipelines.value_or(machine == "cube3" ? kCube3Lanes : cube4::kDefaultPipelines),
      settings.sim.channel_depth};
  for (const auto& [channel, depth] : settings.sim.depths) {
    if (depth) chip.depths[channel] = *depth;
  }
  if (machine == "voxelizer") {
    const cube4::Filter filter(settings.voxelizer);
    chip.fraction_bits = filter.point;
    chip.table_bits = filter.table_bits;
    chip.queue_depth = settings.voxelizer.queue_depth;
    return chip;
  }
  chip.gradient_levels = settings.cube3.gradient_levels;
  if (machine == "cube3") {
    chip.side = std::max(side_of_chip(settings, size, std::max(kUsualSide, 2 * chip.lanes)),
                         power_of_two_from(chip.lanes));
    chip.arbiter = settings.memory.mapping != "skewed";
    chip.buffers = settings.cube3.buffers;
    return chip;
  }
  constexpr int kBorderColumns = 4;
  chip.side = side_of_chip(settings, size, std::max(kUsualSide, chip.lanes));
  chip.mini_blocks = memory::layout_named(settings.memory.layout).grain > 1;
  // A section of odd width starts in the middle of a mini-block.
  const int width = std::min(settings.memory.section_width.value_or(chip.side), chip.side);
  chip.columns = std::min(chip.side, width + kBorderColumns + (chip.mini_blocks ? width % 2 : 0));
  return chip;
}

synth::Design design_of(const cost::Chip& chip, const hdl::Sources& sources) {
  synth::Design design = chip.machine == "cube3"   ? cube3_design(chip, sources)
                         : chip.machine == "cube4" ? cube4_design(chip, sources)
                                                   : voxelizer_design(chip, sources);
  design.parameters["Lanes"] = chip.lanes;
  design.parameters["ChannelDepth"] = chip.channel_depth;
  cosim::add_gradient_levels(chip.gradient_levels, design.parameters);
  return design;
}

}  // namespace cubesim::study
