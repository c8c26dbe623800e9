#include "study/sweep/slurm.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "base/interrupt_hold.hpp"
#include "base/text.hpp"
#include "study/sweep/back_off.hpp"

namespace cubesim::study {
namespace {

io::Tool command(const std::string& name) {
  return {name, "slurm-client"};
}

/// The user's defaults for sbatch, such as an account, stay. These would hide jobs, change what the
/// commands print, send them to different clusters, or make sbatch wait for its job.
bool would_mislead(std::string_view variable) {
  constexpr std::array kNames = {"SLURM_CLUSTERS", "SBATCH_CLUSTERS", "SBATCH_WAIT", "SBATCH_ERROR",
                                 "SBATCH_DEBUG"};
  return variable.starts_with("SQUEUE_") || variable.starts_with("SCONTROL_") ||
         std::ranges::find(kNames, variable) != kNames.end();
}

bool mentions(const std::string& printed, std::initializer_list<std::string_view> phrases) {
  const std::string text = lower_case(printed);
  return std::ranges::any_of(
      phrases, [&](std::string_view phrase) { return text.find(phrase) != std::string::npos; });
}

/// Whether the controller or its database was busy or out of reach.
bool is_transient(const std::string& printed) {
  return trim(printed).empty() ||
         mentions(printed, {"timed out", "unable to contact", "zero bytes", "communication",
                            "connection re", "transport endpoint", "broken pipe", "standby mode",
                            "try again", "temporarily", "rate limit", "unexpected message",
                            "protocol authentication", "talking to the database"});
}

Slurm::Verdict verdict_on(const std::string& printed) {
  using enum Slurm::Verdict;
  if (mentions(printed, {"grpsubmitjob", "submitjobsperaccount"})) return kOverSharedLimit;
  if (mentions(printed, {"maxsubmitjob"})) return kOverOwnLimit;
  if (mentions(printed, {"job submit limit"})) {
    // Any other limit, such as QOSMaxWallDurationPerJobLimit, is named on a line of its own.
    return mentions(printed, {"error: qos", "error: assoc", "error: max"}) ? kRefused
                                                                           : kAgainstPolicy;
  }
  // The whole cluster has its MaxJobCount. Only the last line tells how sbatch's own tries ended.
  if (mentions(split(trim(printed), "\n").back(),
               {"resource temporarily unavailable", "unable to create job record"}))
    return kOverSharedLimit;
  return is_transient(printed) ? kUnknown : kRefused;
}

std::string failure_of(const std::string& program, const io::Tool::Outcome& outcome) {
  return fmt::format("{} failed: {}", program, replace_all(outcome.ending(), "\n", "; "));
}

/// The number after a name in `scontrol show config`.
std::optional<std::size_t> figure_after(std::string_view text, std::string_view name) {
  const std::size_t at = text.find(name);
  if (at == std::string_view::npos) return std::nullopt;
  text.remove_prefix(std::min(text.find_first_not_of(" =", at + name.size()), text.size()));
  return parse_number<std::size_t>(text.substr(0, text.find_first_not_of("0123456789")));
}

/// Slurm reads a % in the name as a pattern.
std::string log_pattern(const std::filesystem::path& folder) {
  if (!Slurm::can_log_in(folder)) return "/dev/null";
  return replace_all(folder.string(), "%", "%%") + "/%A_%a.log";
}

}  // namespace

Slurm::Slurm(std::string job_name, const SlurmSettings& settings, const RunContext& context)
    : job_name_(std::move(job_name)), settings_(settings), context_(context) {
  for (const char* name : {"sbatch", "squeue", "scontrol"}) command(name).require();
}

io::Tool::Outcome Slurm::run(const std::string& program, std::vector<std::string> words,
                             const std::string& clusters) {
  if (!clusters.empty()) words.insert(words.begin(), "--clusters=" + clusters);
  io::Tool::Outcome outcome = command(program).attempt(
      words, scratch_.path(), {.hides = would_mislead, .stops = InterruptHold::pending});
  if (!outcome.succeeded && InterruptHold::pending()) throw RunError("interrupted");
  return outcome;
}

std::string Slurm::ask(const std::string& program, const std::vector<std::string>& words,
                       const std::string& clusters) {
  for (BackOff back_off(settings_.retry_time, context_);;) {
    const io::Tool::Outcome outcome = run(program, words, clusters);
    // With --clusters, squeue can tell of a controller that is out of reach and still succeed.
    if (outcome.succeeded &&
        !mentions(outcome.printed, {"slurm_load_jobs error", "error: slurm_load_jobs"})) {
      answered_.insert(program);
      return outcome.printed;
    }
    // Whatever stops a command that has worked before is likely to pass.
    if (!answered_.contains(program) && !is_transient(outcome.printed))
      throw RunError("{}", failure_of(program, outcome));
    back_off.after_failure(failure_of(program, outcome));
  }
}

std::optional<std::size_t> Slurm::configured(std::string_view name) {
  if (configurations_.empty()) {
    for (const std::string& cluster : split(settings_.clusters(), ","))
      configurations_.push_back(
          ask("scontrol", {"show", "config"}, cluster == "all" ? "" : cluster));
  }
  std::optional<std::size_t> least;
  for (const std::string& text : configurations_) {
    if (const auto figure = figure_after(text, name))
      least = std::min(*figure, least.value_or(*figure));
  }
  return least;
}

std::size_t Slurm::array_limit() {
  const std::size_t size = configured("MaxArraySize").value_or(1000);
  const std::size_t limit = std::min(size, configured("max_array_tasks").value_or(size));
  if (limit == 0) throw InputError("--executor slurm: this cluster allows no job arrays");
  return limit;
}

double Slurm::seconds_remembered() {
  return static_cast<double>(configured("MinJobAge").value_or(0));
}

Slurm::Answer Slurm::submit(const Array& array) {
  const std::filesystem::path folder = array.script.parent_path();
  std::vector<std::string> words = {
      "--parsable",
      "--job-name=" + job_name_,
      "--output=" + log_pattern(folder),
      "--chdir=/",
      fmt::format("--cpus-per-task={}", array.threads),
      fmt::format("--array=0-{}{}", array.tasks - 1,
                  array.at_once ? fmt::format("%{}", *array.at_once) : "")};
  // An option that lacks its value then takes the last but one, and not the script's name.
  words.insert(words.end(), settings_.sbatch.begin(), settings_.sbatch.end());
  words.insert(words.end(), {"--parsable", array.script.string()});
  const io::Tool::Outcome outcome = run("sbatch", words, settings_.clusters());
  Answer answer;
  if (!outcome.succeeded) {
    answer.verdict = verdict_on(outcome.printed);
    answer.message = failure_of("sbatch", outcome);
    return answer;
  }
  // A site's plugins may print lines of their own, before or after the job's.
  for (const std::string& line : split(outcome.printed, "\n")) {
    const std::vector<std::string> parts = split(line, ";");
    const auto number = parse_number<std::uint64_t>(parts.front());
    if (!number) continue;
    answer.job.number = *number;
    if (parts.size() > 1) answer.job.cluster = parts[1];
  }
  if (answer.job.number == 0) throw RunError("sbatch gave no job number: {}", outcome.ending());
  return answer;
}

std::vector<std::string> Slurm::list_jobs(const std::string& format, const std::string& clusters) {
  return split(ask("squeue",
                   {"--noheader", "--array", "--all", "--states=all", "--name=" + job_name_,
                    "--format=" + format},
                   clusters),
               "\n");
}

std::optional<SlurmJob> Slurm::find(const std::filesystem::path& script,
                                    const std::string& clusters) {
  constexpr std::string_view kHeading = "CLUSTER: ";
  for (const std::string& named : split(clusters, ",")) {
    SlurmJob job{0, named};
    for (const std::string& line : list_jobs("%F %o", named)) {
      if (line.starts_with(kHeading)) job.cluster = line.substr(kHeading.size());
      job.number = parse_number<std::uint64_t>(line.substr(0, line.find(' '))).value_or(job.number);
      if (line.ends_with(script.filename().string())) return job;
    }
  }
  return std::nullopt;
}

std::map<std::string, std::string> Slurm::states(const std::string& clusters) {
  std::map<std::string, std::string> states;
  for (const std::string& line : list_jobs("%F_%K %T", clusters)) {
    const std::vector<std::string> words = split(line, " ");
    if (words.size() == 2 && words[0].find('_') != std::string::npos) states[words[0]] = words[1];
  }
  return states;
}

bool Slurm::can_log_in(const std::filesystem::path& folder) {
  return folder.string().find('\\') == std::string::npos;
}

bool Slurm::has_ended(const std::string& state) {
  constexpr std::array kEnds = {"COMPLETED",     "FAILED",    "CANCELLED", "TIMEOUT", "NODE_FAIL",
                                "OUT_OF_MEMORY", "PREEMPTED", "BOOT_FAIL", "DEADLINE"};
  return std::ranges::find(kEnds, state) != kEnds.end();
}

bool Slurm::user_has_jobs() {
  const std::string printed =
      ask("squeue", {"--noheader", "--all", fmt::format("--user={}", getuid()), "--format=%F"},
          settings_.clusters());
  return std::ranges::any_of(split(printed, "\n"), [](const std::string& line) {
    return parse_number<std::uint64_t>(line).has_value();
  });
}

}  // namespace cubesim::study
