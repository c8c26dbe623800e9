#include "study/sweep/sweep.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "base/interrupt_hold.hpp"
#include "base/text.hpp"
#include "cli/command_line.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/option_groups.hpp"
#include "cli/summary.hpp"
#include "io/input_file.hpp"
#include "study/sweep/task_file.hpp"

namespace cubesim::cli {
namespace {

constexpr std::size_t kFailuresShown = 20;

params::SweepFile read_sweep(const Options& options) {
  params::SweepFile sweep;
  if (const auto& file = options.sweep_file) {
    sweep = params::parse_sweep_file(
        io::naming_file(*file, [&] { return io::read_text(*file, kMaxConfigBytes); }), *file);
  }
  for (const std::string& text : options.vary) sweep.axes.push_back(params::parse_axis(text));
  if (!options.inputs.empty()) sweep.command = options.inputs;
  if (sweep.command.empty())
    throw InputError(
        "there is nothing to run; end the line with -- render VOLUME ... or -- voxelize MESH ...");
  return sweep;
}

study::Plan plan_from(const params::SweepFile& sweep, const Options& each,
                      const RunContext& context) {
  const auto on_preset = [&](const std::string& name) {
    Options own = each;
    own.preset = name;
    return run_settings_from(own);
  };
  const bool renders = sweep.command.front() == "render";
  return study::make_plan(
      job_from(each, renders ? study::Job::Kind::kRender : study::Job::Kind::kVoxelize), sweep.axes,
      on_preset, context);
}

void print_tally(const Options& options, const study::SweepTally& tally) {
  const std::size_t failed = tally.failures.size();
  for (std::size_t index = 0; index < std::min(failed, kFailuresShown); ++index) {
    fmt::print(stderr, "cubesim: {} failed: {}\n", tally.failures[index].first,
               tally.failures[index].second);
  }
  print_row("points",
            fmt::format(
                "{}: {} run, {} kept from before, {} failed{}{}{}", tally.points,
                tally.finished() - tally.kept, tally.kept, failed,
                tally.queued > 0 ? fmt::format(", {} in Slurm's queue", tally.queued) : "",
                tally.waiting > 0 ? fmt::format(", {} still to submit", tally.waiting) : "",
                tally.interrupted > 0 ? fmt::format(", {} still to run", tally.interrupted) : ""));
  print_row("results", (std::filesystem::path(options.output) / "results.csv").string());
}

/// The report comes before any printing, which fails if the interrupt was a hang-up.
[[noreturn]] void end_interrupted(const Options& options, const study::SweepTally& tally,
                                  const RunContext& context) {
  std::fputs("cubesim: interrupted; making the report on the finished points\n", stderr);
  report_on_results(options, context);
  print_tally(options, tally);
  throw RunError(
      "the sweep was interrupted with {} of {} points finished; the same command carries on",
      tally.finished(), tally.points);
}

void sweep_command(const Options& options) {
  const params::SweepFile sweep = read_sweep(options);
  const bool varies_input =
      std::ranges::count(sweep.axes, params::kInputKey, &params::Axis::key) > 0;
  Options each = parse_swept_command(sweep.command, !varies_input);
  if (options.executor == "slurm" && each.simd != Options().simd)
    throw InputError("--simd: under Slurm each node chooses its own vector instructions");
  const study::Execution execution = execution_from(options, sweep.slurm, each.threads.has_value());
  each.threads = each.threads.value_or(1);
  Console console(each);
  const study::Plan plan = plan_from(sweep, each, console.context());
  const InterruptHold hold;
  const study::SweepTally tally = study::sweep(plan, execution, options.output, console.context());
  console.clear();
  if (InterruptHold::pending()) end_interrupted(options, tally, console.context());

  print_tally(options, tally);
  const std::size_t failed = tally.failures.size();
  if (tally.waiting > 0) {
    print_row("next", "the same command submits more with --detach, and all of them without it");
  } else if (tally.queued > 0) {
    print_row("next",
              "the same command waits for them without --detach, and only gathers with --collect");
  } else if (failed < tally.points) {
    report_on_results(options, console.context(), options.target_fps && failed == 0);
  }
  if (failed > 0)
    throw RunError(
        "{} of {} points failed; results.csv has each cause, and the same command{} tries them "
        "again",
        failed, tally.points, options.collect ? " without --collect" : "");
}

void sweep_task_command(const Options& options) {
  const Console console(options);
  study::run_task(options.input, options.task, console.context());
}

}  // namespace

void declare_sweep(CommandLine& line) {
  Command command =
      line.add("sweep", "Run render or voxelize over ranges of parameters", sweep_command,
               "  cubesim sweep --vary pipelines=1:16:x2 --vary view.azimuth=0,45 "
               "-- render builtin:phantom:32");
  command.words("COMMAND", command.options.inputs,
                "After --: render VOLUME ... or voxelize MESH ...");
  command.repeated("--vary", command.options.vary, "KEY=VALUES",
                   "A,B,... or FROM:TO:STEP or FROM:TO:xFACTOR, for a parameter, input or preset");
  command.text("--file", command.options.sweep_file, "FILE.toml", "The command and what to vary");
  add_output(command);
  add_execution_options(command);
  add_report_options(command);
  add_no_report(command).excludes("--target-fps").excludes("--synth");
}

// What each of Slurm's tasks runs.
void declare_sweep_task(CommandLine& line) {
  Command command = line.add("sweep-task", "", sweep_task_command, "");
  command.word("TASKS", command.options.input, "").required();
  command.index("INDEX", command.options.task).required();
}

}  // namespace cubesim::cli
