#include "cli/users_verilog.hpp"

#include <fmt/format.h>

#include "cli/summary.hpp"

namespace cubesim::cli {

void print_users_verilog(const Statistics& stats) {
  const std::string& changed = stats.text("rtl_changed_files");
  print_row("Verilog", fmt::format("{}, {}", stats.text("rtl_dir"),
                                   changed.empty() ? "which is the same as cubesim's own"
                                                   : "with changes in " + changed));
  if (!stats.has("rtl_difference.max")) return;

  const bool pictures = stats.has("volume_voxels");
  const std::string compared = fmt::format(
      "{} {}", grouped(stats.number("rtl_difference.compared")), pictures ? "pixels" : "voxels");
  if (stats.number("rtl_difference.changed") == 0) {
    print_row("difference", fmt::format("none: all {} equal the model's", compared));
    return;
  }
  print_row(
      "difference",
      fmt::format("{} of {} differ from the model's, by at most {} of 255 and {:.3g} on average{}",
                  grouped(stats.number("rtl_difference.changed")), compared,
                  stats.number("rtl_difference.max"), stats.number("rtl_difference.mean"),
                  pictures ? "; see difference.png" : ""));
}

}  // namespace cubesim::cli
