#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/cost_summary.hpp"
#include "cli/option_groups.hpp"
#include "cli/summary.hpp"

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
                        count("hazards"), count("memory.conflicts")) +
                and_row_conflicts(stats));
  print_memory(stats);
  print_units(stats);
  print_cost(settings, stats);
}

void print_voxelization(const Options& options, const study::Settings& settings,
                        const study::Outcome& result) {
  const Statistics& stats = result.stats;
  const auto count = [&](const char* name) { return grouped(stats.number(name)); };
  print_row("mesh", fmt::format("{}, {} triangles", stats.text("input"), count("triangles")));
  for (const glm::ivec3& size : result.sizes) {
    print_row("volume", fmt::format("{} x {} x {}", size.x, size.y, size.z));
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

void voxelize_command(const Options& options) {
  study::Job job = job_from(options, study::Job::Kind::kVoxelize);
  job.check();
  Console console(options);
  const study::Outcome outcome = study::run(job, options.output, console.context());
  console.clear();
  options.explain ? print_explained(outcome.stats)
                  : print_voxelization(options, job.settings, outcome);
}

}  // namespace

void declare_voxelize(CommandLine& line) {
  Command command = line.add(
      "voxelize", "Turn a mesh into a volume, and measure the Cube-4 pipeline that does it",
      voxelize_command,
      "  cubesim voxelize builtin:sphere-3 --set voxelizer.size=128 --set voxelizer.fill=true\n"
      "  cubesim voxelize builtin:sphere-3 --set voxelizer.size=32 --engine rtl --check");
  command
      .words("MESH", command.options.inputs, "An OBJ, STL, PLY, OFF or glTF file, or builtin:NAME")
      .single()
      .required();
  command.text("--into", command.options.into, "VOLUME", "Voxelize into a copy of this scan");
  add_run_options(command, "systemc (default), functional or rtl");
}

}  // namespace cubesim::cli
