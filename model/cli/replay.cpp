#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/option_groups.hpp"
#include "cli/summary.hpp"
#include "study/replay_run.hpp"

namespace cubesim::cli {
namespace {

constexpr const char* kReplayPart = "ddr4-3200";

void print_replay(const Options& options, const study::Settings& settings,
                  const Statistics& stats) {
  const auto count = [&](const char* name) { return grouped(stats.number(name)); };
  print_row("trace", fmt::format("{}, {} requests of which {} write", stats.text("input"),
                                 count("replay.requests"), count("replay.writes")));
  print_row("part", settings.memory.timing);
  print_row("time", fmt::format("{:.4g} ms ({} clocks)", stats.number("seconds") * 1e3,
                                count("dram.clocks")));
  print_row("bandwidth", fmt::format("{:.3g} GB/s of a peak {:.3g}",
                                     stats.number("memory.burst_bytes_per_second") / 1e9,
                                     stats.number("memory.peak_bytes_per_second") / 1e9));
  print_row("controller", describe_controller(settings.memory.policy));
  print_dram(stats, "clocks");
  print_ending(options, stats, "");
}

void replay_command(const Options& options) {
  study::Settings settings = settings_from(options);
  Console console(options);
  if (!settings.memory.is_dram()) {
    const auto names_timing = [](const std::string& each) {
      return each.starts_with("memory.timing");
    };
    if (std::ranges::any_of(options.assignments, names_timing))
      throw InputError("memory.timing: ideal memory has no bursts to replay; set it to a DRAM");
    settings.memory.timing = kReplayPart;
    console.context().warn(
        fmt::format("memory.timing names no DRAM, so the replay is on {}", kReplayPart));
  }
  const Statistics stats =
      study::replay(options.input, settings, options.output, console.context());
  console.clear();
  options.explain ? print_explained(stats) : print_replay(options, settings, stats);
}

}  // namespace

void declare_replay(CommandLine& line) {
  Command command = line.add(
      "replay", "Run an address trace through one DRAM module", replay_command,
      "  cubesim render builtin:phantom:32 --set memory.timing=hbm2 --address-trace out/a.trace\n"
      "  cubesim replay out/a.trace --set memory.timing=hbm2 --set dram.scheduler=fr-fcfs");
  command
      .word("TRACE", command.options.input,
            "As for DRAMsim3 or Ramulator: a file, gzipped or not, or a pipe")
      .required();
  add_output(command);
  add_parameter_options(command);
  add_explain(command);
}

}  // namespace cubesim::cli
