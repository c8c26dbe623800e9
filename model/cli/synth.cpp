#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/summary.hpp"
#include "study/result_folder.hpp"
#include "study/run_record.hpp"
#include "study/synth_run.hpp"

namespace cubesim::cli {
namespace {

void print_table(const study::Synthesis& result, const study::Settings& settings) {
  fmt::print("{}, {} pipeline(s)\n", result.design.top, result.design.pipelines);
  fmt::print("{:<15}{:>11}{:>12}{:>14}{:>10}  {}\n", "", "area, mm^2", "registers", "memory bits",
             "max MHz", "at the run's clock");
  for (const auto& [name, size, max_mhz] : result.estimates) {
    const double wanted = name == "fast_bus"
                              ? settings.cube3.bus_mhz.value_or(settings.sim.clock_mhz)
                              : settings.sim.clock_mhz;
    fmt::print("{:<15}{:>11.3f}{:>12}{:>14}{:>10.0f}  {} {} MHz\n", name, size.area / 1e6,
               grouped(size.flip_flops), grouped(size.memory_bits), max_mhz,
               max_mhz >= wanted ? "meets" : "misses", wanted);
  }
  fmt::print("\n");
}

}  // namespace

void synth_command(const Options& options) {
  study::Settings settings = settings_from(options);
  settings.voxelizer.validate();
  const std::vector<synth::Design> designs = study::designs_for(options.input, settings);
  const std::filesystem::path liberty = options.liberty.value_or(synth::kDefaultLiberty);
  synth::require_tools(liberty);
  const Console console(options);
  study::ResultFolder folder(options.output);
  if (!designs.front().units.empty()) {
    fmt::print(stderr, "Synthesizing; a whole machine takes minutes\n");
  }

  const study::RunRecord record(designs.size() == 1 ? designs.front().folder : "all", "synth",
                                console.context());
  Statistics figures;
  const std::vector<study::Synthesis> results =
      study::synthesize(designs, liberty, console.context(), figures);
  const Statistics stats = record.complete(figures);
  folder.commit(settings.table(), stats);

  if (options.explain) {
    print_explained(stats);
    return;
  }
  for (const study::Synthesis& result : results) print_table(result, settings);
  fmt::print(
      "These are estimates before layout: no wires, no clock tree, and memories counted in bits "
      "only.\n"
      "A machine's row includes the channels between its units.\n");
  print_row("library", liberty.string());
  print_row("results",
            (std::filesystem::path(options.output) / "stats.json").string() + ", config.toml");
}

}  // namespace cubesim::cli
