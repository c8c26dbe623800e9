// The images for rtl/testbench/voxelizer_tb.sv.
#include <algorithm>

#include "base/error.hpp"
#include "cube4/fields.hpp"
#include "cube4/host/beam_steps.hpp"
#include "study/export/testbench.hpp"
#include "study/voxelize_run.hpp"

namespace cubesim::study {
namespace {

void refuse_work_of_the_host(const cube4::Settings& settings) {
  const char* key = settings.fill                  ? "voxelizer.fill"
                    : settings.levels > 1          ? "voxelizer.levels"
                    : settings.motion.degrees != 0 ? "motion.degrees"
                    : settings.motion.moves()      ? "motion.translation"
                                                   : nullptr;
  if (key == nullptr) return;
  throw InputError("{}: that is the host's work, and a testbench has one pass of the pipeline",
                   key);
}

/// The word has the item's ports in their order.
template <class Item>
void add_ports_as_word(const Item& item, MemoryImage& image) {
  for (const sim::Field<Item>& field : sim::fields<Item>()) {
    for (int index = 0; index < field.count; ++index)
      image.field(static_cast<std::uint32_t>(field.in(item)[index]), field.bits);
  }
  image.end_word();
}

int beams_in(const cube4::ScanBox& box, int lanes) {
  const std::int64_t beams = std::int64_t{(box.final[0] - box.first[0]) / lanes + 1} *
                             (box.final[1] - box.first[1] + 1) * (box.final[2] - box.first[2] + 1);
  return static_cast<int>(std::min<std::int64_t>(beams, std::numeric_limits<int>::max()));
}

}  // namespace

Testbench voxelizer_testbench(const Mesh& mesh, Settings& settings, const RunContext& context) {
  const cube4::Settings& own = settings.voxelizer;
  refuse_work_of_the_host(own);
  DensityVolume volume = std::move(voxelize(mesh, std::nullopt, settings, context).levels.front());
  const int lanes = settings.sim.pipelines.value_or(cube4::kDefaultPipelines);

  MemoryImage expected("The volume that the model makes: a density a word, with x fastest.");
  for (std::size_t at = 0; at < volume.voxels.size(); ++at)
    expected.word(volume.voxels[at], cube4::kDensityBits);

  const cube4::Filter filter(own);
  MemoryImage table("The filter's table: a density a word.");
  for (const std::int32_t entry : filter.table) table.word(entry, cube4::kDensityBits);

  MemoryImage boxes("A triangle a word. From the lowest bits: first_i, final_i, ends_pass_i.");
  MemoryImage planes(
      "A triangle a word. From the lowest bits: start_i, step_lane_i, step_x_i, step_y_i, "
      "step_z_i, length_i, columns_i.");
  const cube4::Pass pass{mesh, volume, filter, own.subdivide};
  cube4::TriangleStream triangles(pass);
  cube4::TriangleSetup setup{};
  int largest_box = 0;
  for (bool more = triangles.next(setup); more;) {
    cube4::ScanBox box{};
    cube4::PlaneSteps steps{};
    cube4::align_to_beams(setup, lanes, box, steps);
    more = triangles.next(setup);
    box.ends_pass = more ? 0 : 1;
    add_ports_as_word(box, boxes);
    add_ports_as_word(steps, planes);
    largest_box = std::max(largest_box, beams_in(box, lanes));
  }

  Testbench bench{"voxelizer",
                  "cube4",
                  {{"Lanes", lanes},
                   {"FractionBits", filter.point},
                   {"TableBits", filter.table_bits},
                   {"QueueDepth", own.queue_depth},
                   {"ChannelDepth", settings.sim.channel_depth},
                   {"Floating", filter.floating ? 1 : 0},
                   {"Core", filter.core},
                   {"MemoryLatency", own.memory_latency},
                   {"SizeX", volume.size.x},
                   {"SizeY", volume.size.y},
                   {"SizeZ", volume.size.z},
                   {"LargestBox", largest_box}},
                  {}};
  bench.images.emplace("filter", std::move(table));
  bench.images.emplace("boxes", std::move(boxes));
  bench.images.emplace("planes", std::move(planes));
  bench.images.emplace("expected", std::move(expected));
  return bench;
}

}  // namespace cubesim::study
