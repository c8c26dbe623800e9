#include "study/report.hpp"

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/option_groups.hpp"
#include "cli/summary.hpp"

namespace cubesim::cli {
namespace {

void print_report(const Options& options, const std::filesystem::path& folder) {
  fmt::print("{}", study::write_report({folder, options.target_fps, options.synth_folders}));
  print_row("report", (folder / "report.html").string());
}

void report_command(const Options& options) {
  print_report(options, options.input);
}

}  // namespace

void declare_report(CommandLine& line) {
  Command command =
      line.add("report", "Write report.html for a folder of results", report_command,
               "  cubesim render builtin:phantom:32 -o out/run\n  cubesim report out/run");
  command
      .word("DIR", command.options.input,
            "From render, voxelize, compare, sweep, explore, replay or reproduce")
      .required();
  add_report_options(command);
}

void report_on_results(const Options& options, const RunContext& context, bool required) {
  if (options.no_report) return;
  try {
    print_report(options, options.output);
  } catch (const std::runtime_error& error) {
    if (required) throw;
    context.warn(fmt::format("there is no report.html: {}", error.what()));
  }
}

}  // namespace cubesim::cli
