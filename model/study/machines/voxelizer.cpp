// Cube-4's voxelizer, as the commands see it.
#include "cosim/voxelizer_rtl.hpp"
#include "cube4/host/filter.hpp"
#include "study/chip.hpp"
#include "study/machines.hpp"

namespace cubesim::study {
namespace {

void check_voxelizer_verilog(const Settings& settings, glm::ivec3 /*size*/) {
  cosim::voxelizer_substitution(
      settings.rtl_choice(),
      {settings.voxelizer, settings.sim, settings.memory, cube4::Filter(settings.voxelizer)});
}

void size_voxelizer_chip(const Settings& settings, std::optional<glm::ivec3> /*size*/,
                         cost::Chip& chip) {
  const cube4::Filter filter(settings.voxelizer);
  chip.fraction_bits = filter.point;
  chip.table_bits = filter.table_bits;
  chip.queue_depth = settings.voxelizer.queue_depth;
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

extern const MachineType kVoxelizerMachine = {
    .name = "voxelizer",
    .arch = "cube4",
    .default_pipelines = [](const Settings&, glm::ivec3) { return cube4::kDefaultPipelines; },
    .check_verilog = check_voxelizer_verilog,
    .chip_lanes = cube4::kDefaultPipelines,
    .size_chip = size_voxelizer_chip,
    .design = voxelizer_design,
};

}  // namespace cubesim::study
