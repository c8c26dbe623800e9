#include "study/characterize/characterize.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/liberty_files.hpp"
#include "cli/option_groups.hpp"
#include "cli/summary.hpp"
#include "synth/synthesize.hpp"

namespace cubesim::cli {
namespace {

constexpr double kDefaultLibraryNm = 180;

void print_fit_errors(const std::vector<study::FitError>& errors, bool held_out) {
  fmt::print("{:<34}{:>8}{:>8}{:>14}{:>8}  {}\n",
             held_out ? "errors where it was not fitted" : "errors where it was fitted", "area",
             "clock", "energy, mean", "worst", "memory bits");
  for (const study::FitError& each : errors) {
    if (each.held_out != held_out) continue;
    fmt::print("{:<34}{:>+7.1f}%{:>+7.1f}%{:>13.1f}%{:>+7.1f}%  {}\n", each.design, 100 * each.area,
               100 * each.clock, 100 * each.mean_energy, 100 * each.worst_energy,
               each.memory_bits_equal ? "equal" : "differ");
  }
  fmt::print("\n");
}

void characterize_command(const Options& options) {
  const std::vector<std::string> files = liberty_files(options);
  if (files.empty()) {
    throw InputError(
        "characterize needs a cell library; give one with --liberty FILE.lib, or on Debian 12 "
        "install qflow-tech-osu018");
  }
  if (!options.node_nm && files != std::vector<std::string>{synth::kDefaultLiberty})
    throw InputError("--node: give the library's feature size in nm, which the SRAM is scaled to");
  synth::require_tools(true);
  const Console console(options);
  const std::vector<study::FitError> errors = study::characterize(
      {options.input, options.rtl_dir ? hdl::Sources(*options.rtl_dir) : hdl::Sources(),
       synth::read_library(files, options.dont_use, console.context()),
       options.node_nm.value_or(kDefaultLibraryNm), options.sram_table, options.validate,
       options.scans, options.max_pipelines},
      options.output, console.context());

  print_fit_errors(errors, false);
  if (options.validate) print_fit_errors(errors, true);
  if (!std::ranges::all_of(errors, &study::FitError::memory_bits_equal)) {
    console.context().warn(
        "this Verilog has other memories than cubesim's, and a run's SRAM figures are for "
        "cubesim's");
  }
  const std::string file = (std::filesystem::path(options.output) / "coefficients.json").string();
  print_row("results", file + ", errors.csv");
  print_row("next", "give a run --set cost.coefficients=" + file);
}

}  // namespace

void declare_characterize(CommandLine& line) {
  Command command =
      line.add("characterize",
               "Make the coefficients for area and energy, by synthesis and gate-level simulation",
               characterize_command, "  cubesim characterize voxelizer -o out/coefficients");
  command.word("MACHINE", command.options.input, "cube3, cube4 or voxelizer (default: all three)");
  add_cell_options(command, "Cell library, plain or gzipped");
  command.number("--node", command.options.node_nm, "NM", 1, 10000,
                 "The library's feature size, for the SRAM's figures");
  command.number("--max-pipelines", command.options.max_pipelines, "N", 1, 4096,
                 "Leave out the wider sizes, which take the most time and memory");
  command.text("--sram", command.options.sram_table, "CACTI.csv", "A table of SRAMs to fit");
  command.flag("--validate", command.options.validate,
               "Check the fit at sizes and scenes that it did not see");
  command
      .repeated("--scan", command.options.scans, "FILE",
                "A volume to validate on, beside the built-in ones; it is thinned to a size that "
                "gates can simulate")
      .needs("--validate");
  add_output(command);
  add_threads(command);
}

}  // namespace cubesim::cli
