#include "study/reproduce/reproduce.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/option_groups.hpp"

namespace cubesim::cli {
namespace {

void reproduce_command(const Options& options) {
  Console console(options);
  const std::vector<study::ExperimentLog::Row> rows =
      study::reproduce(options.input, options.data, options.output, console.context());
  console.clear();
  std::string heading;
  for (const auto& [experiment, verdict, claim] : rows) {
    if (std::exchange(heading, experiment) != experiment)
      fmt::print("{:<58}{:<28}{}\n", experiment, "published", "measured");
    fmt::print("  {:<56}{:<28}{}\n      {}: {}\n", claim.quantity, claim.published, claim.measured,
               verdict, claim.why());
  }
  fmt::print("\n");
  report_on_results(options, console.context());
}

}  // namespace

void declare_reproduce(CommandLine& line) {
  Command command = line.add("reproduce", "Run the papers' experiments again", reproduce_command,
                             "  cubesim reproduce gradient-error");
  command.word("EXPERIMENT", command.options.input,
               fmt::format("{} (default: all)", fmt::join(study::experiment_names(), ", ")));
  command.repeated("--data", command.options.data, "PATH",
                   "A public data set, or a folder with some");
  add_output(command);
  add_host_options(command);
}

}  // namespace cubesim::cli
