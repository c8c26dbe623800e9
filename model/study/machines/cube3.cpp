// Cube-3, as the commands see it.
#include "cosim/cube3_rtl.hpp"
#include "cube3/renderer.hpp"
#include "study/chip.hpp"
#include "study/machines.hpp"

namespace cubesim::study {
namespace {

int cube3_default_pipelines(const Settings& settings, glm::ivec3 size) {
  return cosim::cube3_pipelines(settings.rtl_choice(), longest_side(size));
}

void check_cube3_verilog(const Settings& settings, glm::ivec3 size) {
  cosim::cube3_substitution(settings.rtl_choice(),
                            {settings.cube3, settings.sim, settings.memory, {}},
                            longest_side(size));
}

void size_cube3_chip(const Settings& settings, std::optional<glm::ivec3> size, cost::Chip& chip) {
  chip.gradient_levels = settings.cube3.gradient_levels;
  chip.side = std::max(side_of_chip(settings, size, std::max(kUsualChipSide, 2 * chip.lanes)),
                       power_of_two_from(chip.lanes));
  chip.arbiter = settings.memory.mapping != "skewed";
  chip.buffers = settings.cube3.buffers;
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

void add_cube3_omissions(const Settings& settings, std::vector<std::string>& all) {
  if (settings.cube3.interpolation == cube3::Interpolation::kExact)
    all.emplace_back("what exact interpolation would need");
  if (settings.cube3.buffer_mapping != "skewed") all.emplace_back("an arbiter for buffers.mapping");
}

std::unique_ptr<Renderer> make_cube3(const RendererRequest& request) {
  Settings& settings = request.settings;
  settings.cube3.bus_mhz = settings.cube3.bus_mhz.value_or(settings.sim.clock_mhz);
  if (!is_timed(settings)) {
    return cube3::make_renderer(settings.cube3,
                                cube3::make_functional_engine(request.context.threads));
  }
  if (settings.cube3.interpolation == cube3::Interpolation::kExact && settings.engine != "timing") {
    request.context.warn(
        "render.interpolation: exact changes the picture only; the cycles are the sheared "
        "machine's");
  }
  const cube3::MachineSettings machine{settings.cube3, settings.sim, settings.memory,
                                       request.series};
  const cube3::Substitution rtl =
      cosim::cube3_substitution(settings.rtl_choice(), machine, longest_side(request.series.size));
  return cube3::make_renderer(settings.cube3,
                              cube3::make_systemc_engine(machine, rtl, request.context));
}

}  // namespace

extern const MachineType kCube3Machine = {
    .name = "cube3",
    .arch = "cube3",
    .default_pipelines = cube3_default_pipelines,
    .check_verilog = check_cube3_verilog,
    .chip_lanes = 8,
    .size_chip = size_cube3_chip,
    .design = cube3_design,
    .add_cost_omissions = add_cube3_omissions,
    .make_renderer = make_cube3,
    .testbench = cube3_testbench,
    .view_work = cube3_work,
    .own_parameters = "bus. buffers. render.gradient render.interpolation render.offset",
    .description = "Cube-3, which samples along sheared rays and has no cut planes",
    .trial_views = 4,  // Its search takes over a hundred frames.
    .power_of_two_pipelines = true,
    .has_fast_bus = true,
};

}  // namespace cubesim::study
