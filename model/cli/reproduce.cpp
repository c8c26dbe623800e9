#include "study/reproduce/reproduce.hpp"

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"

namespace cubesim::cli {

void reproduce_command(const Options& options) {
  Console console(options);
  const std::vector<study::Notebook::Row> rows =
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

}  // namespace cubesim::cli
