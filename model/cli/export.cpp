#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/option_groups.hpp"
#include "cli/summary.hpp"
#include "io/meshes/mesh_reader.hpp"
#include "study/export/export_run.hpp"

namespace cubesim::cli {
namespace {

void export_command(const Options& options) {
  const bool of_mesh = options.inputs.size() == 1 && io::is_mesh(options.inputs.front());
  study::Job job =
      job_from(options, of_mesh ? study::Job::Kind::kVoxelize : study::Job::Kind::kRender);
  Console console(options);
  const Statistics stats = study::export_testbench(job, options.output, console.context());
  console.clear();
  if (options.explain) {
    print_explained(stats);
    return;
  }
  print_row(of_mesh ? "mesh" : "volume", stats.text("input"));
  print_row("design", fmt::format("{}, {} pipeline(s)", stats.text("testbench.top"),
                                  stats.number("pipelines")));
  if (options.rtl_dir) print_row("verilog", *options.rtl_dir);
  print_row("images", grouped(stats.number("testbench.data_bytes")) + " bytes");
  print_row("results", fmt::format("{}: Makefile, rtl/, tb/, data/", options.output));
  print_row("to run it",
            fmt::format("make -C {0} icarus, or make -C {0} verilator", options.output));
}

}  // namespace

void declare_export(CommandLine& line) {
  Command command =
      line.add("export", "Write the Verilog with a testbench that needs no cubesim", export_command,
               "  cubesim export builtin:sphere-2 --set voxelizer.size=16 -o out/bench");
  command.words("INPUT", command.options.inputs, "A volume to render, or a mesh to voxelize")
      .required();
  command.text("--arch", command.options.arch, "NAME", "For a volume: cube3 (default) or cube4");
  add_rtl_dir(command);
  add_result_options(command);
  add_explain(command);
}

}  // namespace cubesim::cli
