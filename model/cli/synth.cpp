#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/liberty_files.hpp"
#include "cli/option_groups.hpp"
#include "cli/summary.hpp"
#include "study/result_folder.hpp"
#include "study/run_record.hpp"
#include "study/synth_run.hpp"
#include "study/unused.hpp"

namespace cubesim::cli {
namespace {

void print_counts(const study::Synthesis& result) {
  fmt::print("{:<15}{:>11}{:>12}{:>14}\n", "", "gates", "registers", "memory bits");
  for (const synth::Estimate& each : result.estimates) {
    fmt::print("{:<15}{:>11}{:>12}{:>14}\n", each.name, grouped(each.gates),
               grouped(each.flip_flops), grouped(each.memory_bits));
  }
}

void print_areas(const study::Synthesis& result, const study::Settings& settings) {
  constexpr double kLeastInSquareMillimetres = 1e4;  // Square microns. It has two digits there.
  const bool small = std::ranges::any_of(result.estimates, [](const synth::Estimate& each) {
    return each.mapped && each.mapped->area < kLeastInSquareMillimetres;
  });
  fmt::print("{:<15}{:>11}{:>12}{:>14}{:>10}  {}\n", "", small ? "area, um^2" : "area, mm^2",
             "registers", "memory bits", "max MHz", "at the run's clock");
  for (const auto& [name, gates, flip_flops, memory_bits, mapped] : result.estimates) {
    if (!mapped) continue;
    const double wanted = name == "fast_bus"
                              ? settings.cube3.bus_mhz.value_or(settings.sim.clock_mhz)
                              : settings.sim.clock_mhz;
    const std::string area = !small               ? fmt::format("{:.3f}", mapped->area / 1e6)
                             : mapped->area < 100 ? fmt::format("{:.3g}", mapped->area)
                                                  : grouped(mapped->area);
    fmt::print("{:<15}{:>11}{:>12}{:>14}{:>10.0f}  {} {} MHz\n", name, area, grouped(flip_flops),
               grouped(memory_bits), mapped->max_mhz,
               mapped->max_mhz >= wanted ? "meets" : "misses", wanted);
  }
}

constexpr const char* kNoLibrary =
    "There is no cell library, so there is no area and no clock. Give one with --liberty "
    "FILE.lib.\n"
    "On Debian 12, apt-get install qflow-tech-osu018 installs the default one.\n";

void synth_command(const Options& options) {
  study::Settings settings = settings_from(options);
  settings.voxelizer.validate();
  const std::vector<synth::Design> designs = study::designs_for(options.input, settings);
  const std::vector<std::string> files = liberty_files(options);
  if (files.empty() && !options.dont_use.empty())
    throw InputError("--dont-use needs a cell library; give one with --liberty FILE.lib");
  synth::require_tools(!files.empty());
  const Console console(options);
  const study::MachineType& machine = study::machine_of(designs.front());
  const bool of_voxelizer = designs.size() == 1 && !machine.renders();
  study::warn_of(study::unused_in_synthesis(settings, of_voxelizer), console.context());
  std::optional<synth::CellLibrary> library;
  if (!files.empty()) library = synth::read_library(files, options.dont_use, console.context());
  study::ResultFolder folder(options.output);
  if (!designs.front().units.empty()) {
    fmt::print(stderr, "Synthesizing; a whole machine takes minutes\n");
  }

  const study::RunRecord record(designs.size() > 1 ? "all" : machine.arch, "synth",
                                console.context());
  Statistics figures;
  const std::vector<study::Synthesis> results =
      study::synthesize(designs, library, console.context(), figures);
  const Statistics stats = record.complete(figures);
  folder.commit(settings.table(), stats);

  if (options.explain) {
    print_explained(stats);
    if (!library) fmt::print(stderr, "{}", kNoLibrary);
    return;
  }
  for (const study::Synthesis& result : results) {
    fmt::print("{}, {} pipeline(s)\n", result.design.top.name, result.design.pipelines);
    library ? print_areas(result, settings) : print_counts(result);
    fmt::print("\n");
  }
  fmt::print("{}A machine's row includes the channels between its units.\n",
             library ? "These are estimates before layout: no wires, no clock tree, and memories "
                       "counted in bits only.\n"
                     : kNoLibrary);
  if (options.rtl_dir) print_row("verilog", *options.rtl_dir);
  if (library) print_row("library", stats.text("liberty"));
  print_row("results",
            (std::filesystem::path(options.output) / "stats.json").string() + ", config.toml");
}

}  // namespace

void declare_synth(CommandLine& line) {
  Command command = line.add("synth", "Estimate the Verilog's area and highest clock",
                             synth_command, "  cubesim synth trilin --set pipelines=2");
  command.word("UNIT", command.options.input,
               "A unit, cube3, cube4 or voxelizer (default: all three)");
  add_cell_options(command, "Cell library, plain or gzipped, or none");
  add_result_options(command);
  add_explain(command);
}

}  // namespace cubesim::cli
