// Cube-4's renderer, as the commands see it.
#include "cosim/renderer_rtl.hpp"
#include "cube4/renderer/renderer.hpp"
#include "memory/layout.hpp"
#include "study/chip.hpp"
#include "study/machines.hpp"

namespace cubesim::study {
namespace {

void check_cube4_verilog(const Settings& settings, glm::ivec3 size) {
  Series series;
  series.size = size;
  cosim::renderer_substitution(settings.rtl_choice(),
                               {settings.sim, settings.memory, series, nullptr});
}

void size_cube4_chip(const Settings& settings, std::optional<glm::ivec3> size, cost::Chip& chip) {
  constexpr int kBorderColumns = 4;
  chip.gradient_levels = settings.cube3.gradient_levels;
  chip.side = side_of_chip(settings, size, std::max(kUsualChipSide, chip.lanes));
  chip.mini_blocks = memory::layout_named(settings.memory.layout).grain > 1;
  // A section of odd width starts in the middle of a mini-block.
  const int width = std::min(settings.memory.section_width.value_or(chip.side), chip.side);
  chip.columns = std::min(chip.side, width + kBorderColumns + (chip.mini_blocks ? width % 2 : 0));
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

std::unique_ptr<Renderer> make_cube4(const RendererRequest& request) {
  const Settings& settings = request.settings;
  if (!is_timed(settings)) {
    return cube4::renderer::make_renderer(
        cube4::renderer::make_functional_engine(request.context.threads));
  }
  const cube4::renderer::MachineSettings machine{settings.sim, settings.memory, request.series,
                                                 request.mesh};
  return cube4::renderer::make_renderer(cube4::renderer::make_systemc_engine(
      machine, request.context,
      cosim::renderer_substitution(settings.rtl_choice(), machine,
                                   settings.cube3.gradient_levels)));
}

}  // namespace

// It reads every voxel once, in an order that the face alone decides, so it has no view_work.
extern const MachineType kCube4Machine = {
    .name = "cube4",
    .arch = "cube4",
    .default_pipelines = [](const Settings&, glm::ivec3) { return cube4::kDefaultPipelines; },
    .check_verilog = check_cube4_verilog,
    .chip_lanes = cube4::kDefaultPipelines,
    .size_chip = size_cube4_chip,
    .design = cube4_design,
    .make_renderer = make_cube4,
    .testbench = renderer_testbench,
    .own_parameters = "sections.",
    .description = "Cube-4, which samples on the slices and has no perspective",
    .trial_views = 2,  // Its search takes 7 frames.
    .has_sections = true,
};

}  // namespace cubesim::study
