// The images for rtl/testbench/renderer_tb.sv.
#include <algorithm>
#include <cctype>

#include "base/text.hpp"
#include "cosim/renderer_host.hpp"
#include "cube4/renderer/engine.hpp"
#include "memory/layout.hpp"
#include "study/chip.hpp"
#include "study/export/plane_images.hpp"
#include "study/export/testbench.hpp"

namespace cubesim::study {
namespace {

/// The word has the inputs in their order.
void add_inputs_as_word(const cosim::InputValues& inputs, MemoryImage& image) {
  for (const cosim::InputValue& input : inputs) {
    for (const int element : input.elements)
      image.field(static_cast<std::uint32_t>(element), input.bits);
  }
  image.end_word();
}

/// cut_point becomes CutPoint, and the elements of light become Light0, Light1 and Light2.
void add_inputs_as_parameters(const cosim::InputValues& inputs, Testbench& bench) {
  for (const cosim::InputValue& input : inputs) {
    std::string name;
    for (const std::string& word : split(input.name, "_"))
      name += static_cast<char>(std::toupper(word.front())) + word.substr(1);
    for (std::size_t index = 0; index < input.elements.size(); ++index)
      bench.parameters[input.elements.size() == 1 ? name : name + std::to_string(index)] =
          input.elements[index];
  }
}

void add_frame_tables(const cube4::renderer::Pass& pass, Testbench& bench) {
  MemoryImage tables(
      "A write to the shader's tables a word. From the lowest bits: table_write_i, table_index_i, "
      "table_entry_i.");
  for (const cosim::InputValues& write : cosim::table_writes(pass))
    add_inputs_as_word(write, tables);
  if (tables.words() == 0) tables.word(0, 1);
  bench.images.emplace("tables", std::move(tables));

  MemoryImage crossings(
      "A slice a word. From the lowest bits: crossing_before_i, crossing_weight_i, "
      "crossing_begin_i, crossing_end_i, crossing_ray_i.");
  for (int slice = 0; slice < pass.slices(); ++slice)
    add_inputs_as_word(cosim::crossing_entry(pass, slice), crossings);
  bench.images.emplace("crossings", std::move(crossings));
}

void add_section_jobs(const cube4::renderer::Pass& pass,
                      const std::vector<cube4::renderer::Strip>& sections, int lanes,
                      Testbench& bench) {
  MemoryImage jobs(
      "A section a word. From the lowest bits: job_first_column_i, job_columns_i, section_begin_i, "
      "section_end_i.");
  PlaneImages cuts("A slice of a section");
  int columns_read = 0;
  for (const cube4::renderer::Strip& section : sections) {
    add_inputs_as_word(cosim::job_registers(section), jobs);
    columns_read += section.read.size();
    for (int slice = 0; slice < pass.slices(); ++slice)
      cuts.add(pass.section_cut_planes(slice, section), lanes, slice + 1 == pass.slices());
  }
  bench.parameters["VoxelReads"] = columns_read * pass.rows() * pass.slices();
  bench.images.emplace("jobs", std::move(jobs));
  std::move(cuts).add_to(bench);
}

void add_expected_rays(const cube4::renderer::Pass& pass, int lanes, const RunContext& context,
                       Testbench& bench) {
  Rows rays(4 * pass.rays.y, pass.rays.x);
  cube4::renderer::make_functional_engine(context.threads)->project(pass, rays, [](double) {});
  MemoryImage expected(
      "The model's compositing buffer, with each scanline padded to a multiple of Lanes. A ray a "
      "word. From the lowest bits: red, green, blue, opacity.");
  for (int scanline = 0; scanline < pass.rays.y; ++scanline) {
    for (int ray = 0; ray < round_up(pass.rays.x, lanes); ++ray) {
      for (int channel = 0; channel < 4; ++channel)
        expected.field(ray < pass.rays.x ? rays[4 * scanline + channel][ray] : 0, 16);
      expected.end_word();
    }
  }
  bench.parameters["WordsAScanline"] = divide_up(pass.rays.x, lanes);
  bench.images.emplace("expected", std::move(expected));
}

}  // namespace

Testbench renderer_testbench(const Scene& scene, Settings& settings, const RunContext& context) {
  const int lanes = settings.sim.pipelines.value_or(cube4::kDefaultPipelines);
  settings.sim.pipelines = lanes;
  const glm::ivec3 size = scene.volume.size;
  const int grain = memory::layout_named(settings.memory.layout).grain;
  const cost::Chip chip = chip_for("cube4", settings, size);
  Testbench bench{"renderer",
                  "renderer",
                  {{"Lanes", lanes},
                   {"Side", cosim::renderer_side(chip.side)},
                   {"Columns", chip.columns},
                   {"GradientLevels", chip.gradient_levels},
                   {"MiniBlocks", grain > 1 ? 1 : 0},
                   {"ChannelDepth", settings.sim.channel_depth},
                   {"SizeX", size.x},
                   {"SizeY", size.y},
                   {"SizeZ", size.z}},
                  {}};

  MemoryImage volume("The volume: a voxel a word, with x fastest.");
  for (const Voxel voxel : scene.volume.voxels.span()) volume.word(voxel, 16);
  bench.images.emplace("volume", std::move(volume));

  const cube4::renderer::Pass pass(scene);
  add_inputs_as_parameters(cosim::frame_registers(pass), bench);
  add_frame_tables(pass, bench);
  add_section_jobs(pass,
                   pass.sections(settings.memory.section_width.value_or(pass.columns()), grain),
                   lanes, bench);
  add_expected_rays(pass, lanes, context, bench);
  return bench;
}

}  // namespace cubesim::study
