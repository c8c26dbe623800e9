// Dachille and Kaufman: the times to voxelize three models.
#include "base/child.hpp"
#include "base/error.hpp"
#include "io/json_reader.hpp"
#include "io/json_writer.hpp"
#include "io/meshes/mesh_reader.hpp"
#include "study/reproduce/experiment_log.hpp"
#include "study/voxelize_run.hpp"

namespace cubesim::study {
namespace {

Statistics voxelize_in_child(const std::string& mesh, int size) {
  const Child::Parts parts =
      Child([&]() -> Child::Parts {
        Settings settings = settings_of({fmt::format("voxelizer.size={}", size)}, "volumepro");
        Voxelization result = voxelize(io::read_mesh(mesh), {}, settings, {});
        const glm::ivec3 made = result.levels.front().size;
        std::array sides = {made.x, made.y, made.z};
        std::ranges::sort(sides);
        result.stats.add("sides", fmt::format("{} x {} x {}", sides[0], sides[1], sides[2]), "",
                         "");
        return {io::to_json(result.stats)};
      }).result();
  return io::statistics_from_json(parts.at(0));
}

}  // namespace

void reproduce_voxelization(ExperimentLog& results) {
  constexpr double kSphereSoftware = 1.8;
  const Statistics sphere = voxelize_in_child("builtin:sphere-3", 256);
  const double rate = sphere.number("voxels_per_second") / 1e6;
  results.add(
      {"fill rate on sphere-3, million voxels a second", "250", fmt::format("{:.0f}", rate),
       within(rate, 250, 0.2), "Both follow from four pipelines at 125 MHz.",
       fmt::format("The paper's estimate allows two memory cycles for each voxel, but only the "
                   "{:.0f}% in reach of a "
                   "triangle need any. It prints 2.5 for 250.",
                   100 * sphere.number("voxels.in_reach") / sphere.number("voxels.scanned")),
       Evidence::kWeak});

  const auto plot = [&](const char* model, const Statistics& ours) {
    results.plot("Voxelization times", "simulated", "", model,
                 "simulated ms, on 4 pipelines at 125 MHz", 1e3 * ours.number("seconds"));
  };
  const auto add = [&](const char* model, double software, const Statistics& ours) {
    plot(model, ours);
    results.add_incomparable(
        fmt::format("{} over sphere-3, in time", model),
        fmt::format("{:.1f} ({} s / {} s)", software / kSphereSoftware, software, kSphereSoftware),
        fmt::format("{:.1f} ({:.0f} ms / {:.0f} ms)",
                    ours.number("seconds") / sphere.number("seconds"), 1e3 * ours.number("seconds"),
                    1e3 * sphere.number("seconds")),
        "The paper timed software on an R10000, and we simulate hardware, which takes a cycle for "
        "every voxel that it scans.");
  };
  plot("sphere-3", sphere);
  add("sphere-7", 16.7, voxelize_in_child("builtin:sphere-7", 256));
  const auto file = results.find(
      {{"triceratops.obj"},
       "It is the 5660-triangle model in the GitHub repository SAGARJITP/Mesh-Generator-Matlab."});
  if (!file) return;
  const Statistics triceratops = voxelize_in_child(*file, 512);
  add("triceratops", 5.8, triceratops);
  const std::string published = "175 x 229 x 512";
  results.add({"the triceratops' volume", published, triceratops.text("sides"),
               triceratops.text("sides") == published,
               "This is the mesh's bounding box. It shows that we have the paper's model, and "
               "nothing about the voxelizer.",
               "This may be another model of that name.", Evidence::kWeak});
}

}  // namespace cubesim::study
