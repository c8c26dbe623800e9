// The images for rtl/testbench/voxelizer_tb.sv.
#include <algorithm>

#include "base/error.hpp"
#include "study/export/plane_images.hpp"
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

  PlaneImages boxes("A triangle");
  const cube4::Pass pass{mesh, volume, filter, own.subdivide};
  cube4::TriangleStream triangles(pass);
  cube4::TriangleSetup setup{};
  int largest_box = 0;
  std::int64_t beams = 0;
  for (bool more = triangles.next(setup); more;) {
    const cube4::TriangleSetup triangle = setup;
    more = triangles.next(setup);
    const cube4::ScanBox box = boxes.add(triangle, lanes, !more);
    largest_box = std::max(largest_box, beams_in(box, lanes));
    beams += beams_in(box, lanes);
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
                  {},
                  beams};
  bench.images.emplace("filter", std::move(table));
  std::move(boxes).add_to(bench);
  bench.images.emplace("expected", std::move(expected));
  return bench;
}

}  // namespace cubesim::study
