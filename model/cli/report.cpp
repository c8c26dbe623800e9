#include "study/report.hpp"

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/summary.hpp"

namespace cubesim::cli {
namespace {

void print_report(const Options& options, const std::filesystem::path& folder) {
  fmt::print("{}", study::write_report({folder, options.target_fps, options.synth_folders}));
  print_row("report", (folder / "report.html").string());
}

}  // namespace

void report_command(const Options& options) {
  print_report(options, options.input);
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
