#include "study/explore/explore.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "base/error.hpp"
#include "base/interrupt_hold.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/option_groups.hpp"
#include "cli/summary.hpp"
#include "io/meshes/mesh_reader.hpp"
#include "study/sweep/folder_lock.hpp"

namespace cubesim::cli {
namespace {

namespace explore = study::explore;

explore::Question question_from(const Options& options) {
  const double rate =
      options.target_seconds ? 1 / *options.target_seconds : options.target_fps.value_or(0);
  if (rate == 0) throw InputError("explore needs a target: --target-fps or --target-seconds");
  const bool of_mesh = options.inputs.size() == 1 && io::is_mesh(options.inputs.front());
  if (options.into && !of_mesh) throw InputError("--into: '{}' is no mesh", options.inputs.front());
  explore::Question question{
      job_from(options, of_mesh ? study::Job::Kind::kVoxelize : study::Job::Kind::kRender),
      [&options](const std::string& name) {
        Options own = options;
        own.preset = name;
        return settings_from(own);
      },
      rate,
      options.minimize == "area" ? explore::Objective::kArea : explore::Objective::kPower,
      {},
      keys_set_by(options)};
  for (const std::string& text : options.vary) {
    question.axes.push_back(text.find('=') == std::string::npos
                                ? params::Axis{std::string(trim(text)), {}}
                                : params::parse_axis(text));
  }
  return question;
}

void print_entries(const std::string& label, const std::vector<explore::Entry>& entries) {
  for (const explore::Entry& entry : entries) {
    print_row(&entry == entries.data() ? label : "", entry.machine);
    print_row("", "  " + entry.figures);
  }
}

void print_answer(const explore::Search& search, const explore::Answer& answer,
                  const std::filesystem::path& folder) {
  print_row("question", answer.question);
  if (!answer.searched.empty()) print_row("searched", answer.searched);
  if (!answer.held.empty()) print_row("held", answer.held);
  const bool found = !search.ranking().empty();
  if (answer.choice.machine.empty()) {
    print_row("answer", answer.answer);
  } else {
    if (!found) print_row("answer", "No machine reaches the target.");
    print_entries(found ? "winner" : "nearest", {answer.choice});
  }
  print_entries("runners-up", answer.runners_up);
  print_entries("cheaper", answer.cheaper);
  for (const auto& note : answer.notes)
    print_row(&note == answer.notes.data() ? "notes" : "", note.second);
  const explore::Tally& tally = search.tally();
  print_row(
      "search",
      fmt::format(
          "{} machines{}; {} points run, {} kept from before{}", grouped(search.machines().size()),
          search.question().renders() ? fmt::format(", {} frames", grouped(tally.frames)) : "",
          tally.run, tally.kept,
          tally.pending > 0 ? fmt::format(", {} unfinished", tally.pending) : ""));
  print_row("results", fmt::format("{}: results.csv{}", folder.string(),
                                   answer.choice.machine.empty() ? ""
                                   : found                       ? ", best/config.toml"
                                                                 : ", nearest/config.toml"));
}

/// How much is left is not known, so there is no bar.
void show_round(const explore::Tally& tally, const study::Point& first) {
  constexpr int kWidth = 79;
  if (isatty(STDERR_FILENO) == 0) return;
  const std::string line = fmt::format("{} frames; at {}", tally.frames, describe(first));
  fmt::print(stderr, "\r{:.{}}\033[K", line, kWidth);
}

void explore_command(const Options& options) {
  const study::Execution execution = execution_from(options, {}, false);
  Console console(options);
  std::set<std::string> warned;
  const RunContext context{.warn = [&](const std::string& text) {
    if (warned.insert(text).second) console.context().warn(text);
  }};
  const explore::Question question = explore::prepared(question_from(options), context);
  explore::Search search(question, context);
  if (search.axes().empty()) {
    context.warn(
        "every key that explore searches is set, as it is by a stored config.toml, so there is one "
        "machine to judge; --vary KEY searches a key even so");
  }

  const study::FolderLock lock(options.output);
  const InterruptHold hold;
  search.run(execution, options.output, show_round);
  console.clear();
  const explore::Answer answer = explore::answer_from(search, options.output);
  explore::write_results(search, answer, options.output);
  if (InterruptHold::pending() && !search.is_finished()) {
    // The report comes before any printing, which fails if the interrupt was a hang-up.
    report_on_results(options, context);
    print_answer(search, answer, options.output);
    throw RunError("the search was interrupted; the same command carries on");
  }

  for (const std::string& failure : answer.failures) fmt::print(stderr, "cubesim: {}\n", failure);
  print_answer(search, answer, options.output);
  if (!search.is_finished()) {
    print_row("next",
              "the same command submits the next round once this one has finished, and without "
              "--detach and --collect runs them all");
    return;
  }
  report_on_results(options, context);
  if (answer.is_in_doubt)
    throw RunError("the answer is in doubt, since runs failed; the same command tries them again");
}

}  // namespace

void declare_explore(CommandLine& line) {
  Command command = line.add("explore", "Find the smallest or coolest machine that reaches a rate",
                             explore_command,
                             "  cubesim explore 32 --target-fps 2000 --arch cube4 -o out/explored");
  command.words("INPUT", command.options.inputs, "A volume, a size such as 256x256x113, or a mesh")
      .required();
  command.number("--target-fps", command.options.target_fps, "RATE", 1e-9, 1e15,
                 "Frames a second, from any side");
  command
      .number("--target-seconds", command.options.target_seconds, "SECONDS", 1e-15, 1e9,
              "Or the longest that a frame, or voxelizing the mesh, may take")
      .excludes("--target-fps");
  command.word("--minimize", command.options.minimize, "What a machine costs (default: area)")
      .one_of({"area", "power"});
  command.repeated(
      "--vary", command.options.vary, "KEY[=VALUES]",
      "Search this key, with values as for sweep, in place of arch, pipelines, clock.mhz, "
      "memory.mapping, memory.layout and sections.width; those six need no values");
  command.text("--arch", command.options.arch, "NAME", "cube3 or cube4 (default: both)");
  command.text("--into", command.options.into, "VOLUME", "Voxelize into a copy of this scan");
  add_output(command);
  add_parameter_options(command);
  add_execution_options(command);
  add_no_report(command);
}

}  // namespace cubesim::cli
