#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/summary.hpp"
#include "io/mesh_reader.hpp"
#include "io/nrrd_writer.hpp"
#include "io/png_writer.hpp"
#include "study/result_folder.hpp"
#include "study/voxelize_run.hpp"

namespace cubesim::cli {
namespace {

void print_voxelizer_timing(const study::Settings& settings, const Statistics& stats) {
  const auto count = [&](const char* name) { return grouped(stats.number(name)); };
  print_row("machine", describe_machine(settings));
  print_row("time", fmt::format("{:.4g} ms ({} cycles), {:.4g} million voxels a second",
                                stats.number("seconds") * 1e3, count("cycles"),
                                stats.number("voxels_per_second") / 1e6));
  print_row("losses",
            fmt::format("{} wasted lanes, {} hazards, {} conflicts", count("voxels.wasted_lanes"),
                        count("hazards"), count("memory.conflicts")));
  print_memory(stats);
  print_units(stats);
}

void print_summary(const Options& options, const study::Settings& settings,
                   const study::Voxelization& result) {
  const Statistics& stats = result.stats;
  const auto count = [&](const char* name) { return grouped(stats.number(name)); };
  print_row("mesh", fmt::format("{}, {} triangles", options.input, count("triangles")));
  for (const DensityVolume& level : result.levels) {
    print_row("volume", fmt::format("{} x {} x {}", level.size.x, level.size.y, level.size.z));
  }
  print_row(
      "engine",
      stats.text("engine") +
          (stats.has("rtl_units") ? ", with " + stats.text("rtl_units") + " in Verilog" : ""));
  print_row("voxels", fmt::format("{} scanned, {} in reach, {} written", count("voxels.scanned"),
                                  count("voxels.in_reach"), count("voxels.written")));
  if (stats.has("error.max")) {
    print_row("error", fmt::format("at most {:.2f} codes of 255, and {:.2f} on average",
                                   stats.number("error.max"), stats.number("error.mean")));
  }
  if (stats.has("cycles")) print_voxelizer_timing(settings, stats);
  print_ending(options, stats, "volume.nrrd, preview.png");
}

}  // namespace

void voxelize_command(const Options& options) {
  study::Settings settings = settings_from(options);
  study::check_voxelize(settings, options.into.has_value());
  Console console(options);
  Mesh mesh = io::read_mesh(options.input);
  std::optional<DensityVolume> scan;
  if (options.into) scan = io::read_densities(*options.into, settings.input, console.context());

  study::ResultFolder folder(options.output);
  study::Voxelization result =
      study::voxelize(std::move(mesh), std::move(scan), settings, console.context());
  console.clear();
  result.stats.add("input", options.input, "", "The input, as it was named.");
  if (options.into) {
    result.stats.add("into", *options.into, "", "The scan that the mesh went into.");
  }
  for (std::size_t level = 0; level < result.levels.size(); ++level) {
    const std::string suffix =
        level == 0 ? "" : fmt::format("-{}", settings.voxelizer.size >> level);
    io::write_nrrd(folder.add("volume" + suffix + ".nrrd"), result.levels[level]);
    folder.add("preview" + suffix + ".png")
        .write(io::encode_png(study::preview(result.levels[level], settings, console.context())));
  }
  folder.commit(settings.table(), result.stats);
  options.explain ? print_explained(result.stats) : print_summary(options, settings, result);
}

}  // namespace cubesim::cli
