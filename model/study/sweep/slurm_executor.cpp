#include "study/sweep/slurm_executor.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "base/digest.hpp"
#include "base/error.hpp"
#include "base/interrupt_hold.hpp"
#include "base/text.hpp"
#include "study/sweep/slurm_feeder.hpp"

namespace cubesim::study {
namespace {

/// Slurm's reason for ending a task. squeue soon forgets the state, but the log stays.
std::optional<std::string> ended_by_slurm(const std::string& state, const std::string& log) {
  struct Ending {
    std::string_view state;
    std::string_view in_log;
    const char* words;
  };
  constexpr const char* kNoMemory = "ran out of memory (OUT_OF_MEMORY); give it more with --memory";
  constexpr std::array<Ending, 8> kEndings = {{
      {"TIMEOUT", "due to time limit",
       "reached its time limit (TIMEOUT); give it more with --time"},
      {"OUT_OF_MEMORY", "oom-kill event", kNoMemory},
      {"OUT_OF_MEMORY", "oom_kill event", kNoMemory},
      {"OUT_OF_MEMORY", "exceeded job memory limit", kNoMemory},
      {"OUT_OF_MEMORY", "exceeded memory limit", kNoMemory},
      {"NODE_FAIL", "due to node failure", "lost its node (NODE_FAIL)"},
      {"PREEMPTED", "due to preemption", "gave way to another job (PREEMPTED)"},
      {"CANCELLED", " cancelled at ", "was stopped (CANCELLED)"},
  }};
  const std::string text = lower_case(log);
  for (const Ending& ending : kEndings) {
    if (state == ending.state || text.find(ending.in_log) != std::string::npos) return ending.words;
  }
  if (state.empty() || state == "COMPLETED" || state == "FAILED") return std::nullopt;
  return "ended with no result, as " + state;
}

/// As the script gave it, in its last words.
std::optional<int> exit_status(const std::string& log) {
  const std::size_t at = log.rfind(SlurmRecords::kLastWords);
  if (at == std::string::npos) return std::nullopt;
  return parse_number<int>(split(log.substr(at + SlurmRecords::kLastWords.size()), "\n").front());
}

class SlurmSweep {
 public:
  SlurmSweep(const Plan& plan, const std::vector<const Point*>& points,
             const std::filesystem::path& folder, const SlurmSettings& settings,
             std::optional<int> jobs, const RunContext& context)
      : folder_(std::filesystem::canonical(folder)),
        settings_(settings),
        context_(context),
        slurm_("cubesim-" + Digest().add(folder_.string()).text().substr(0, 8), settings, context),
        records_(folder_),
        feeder_(plan, slurm_, records_, settings, jobs, context) {
    for (const Point* point : points) open_.push_back({point});
    find_submitted();
  }

  void run() {
    constexpr double kShortestPause = 0.5;  // Seconds. Each poll is a load on the controller.
    constexpr double kLongestPause = 30;
    const auto all = static_cast<double>(open_.size());
    feeder_.recover();
    find_submitted();
    for (double pause = kShortestPause;; pause = std::min(1.1 * pause, kLongestPause)) {
      poll_queue();
      if (!settings_.collect && feed()) pause = std::max(pause / 2, kShortestPause);
      if (is_over()) return;
      context_.progress(1 - static_cast<double>(open_.size() - count(Stage::kFailed)) / all);
      InterruptHold::sleep(pause);
      if (InterruptHold::pending()) return;
    }
  }

  /// As of the last poll.
  [[nodiscard]] Unfinished unfinished() const {
    Unfinished result;
    const std::set<std::string> waited = records_.waiting();
    for (const Open& each : open_) {
      const std::string& id = each.point->id;
      if (each.stage == Stage::kQueued || each.stage == Stage::kLate) continue;
      if (settings_.collect ? waited.contains(id) : each.stage == Stage::kUnsent) {
        result.waiting.insert(id);
      } else {
        result.failures[id] = each.cause;
      }
    }
    if (!settings_.collect) records_.set_waiting(result.waiting);
    return result;
  }

 private:
  enum class Stage : std::uint8_t {
    kUnsent,
    kQueued,
    kLate,  ///< Its task has ended, and its files may still be on their way.
    kFailed
  };
  struct Open {
    const Point* point;
    Stage stage = Stage::kUnsent;
    int tries = 0;  ///< The tasks of it that this call has submitted or found in the queue.
    std::string cause = "it has not been submitted";
    Stopwatch since_end{};
    bool is_cleared = false;  ///< Of what an earlier task left.
  };
  using States = std::map<std::string, std::string>;

  [[nodiscard]] std::size_t count(Stage stage) const {
    return std::ranges::count(open_, stage, &Open::stage);
  }

  [[nodiscard]] bool is_over() const {
    if (count(Stage::kLate) > 0) return false;
    if (settings_.collect) return true;
    if (settings_.detach) return count(Stage::kUnsent) == 0 || feeder_.is_full();
    return count(Stage::kFailed) == open_.size();
  }

  void find_submitted() {
    for (Open& each : open_) {
      if (records_.task_of(each.point->id) != nullptr) each.stage = Stage::kQueued;
    }
  }

  /// Empty if Slurm no longer lists it. `asked` keeps each cluster's answer.
  std::string state_of(const SlurmTask& task, std::map<std::string, States>& asked) {
    // The first release kept no cluster's name, so its jobs may be where ours would go.
    for (const std::string& clusters :
         {task.cluster.empty() ? settings_.clusters() : task.cluster, task.cluster}) {
      if (!asked.contains(clusters)) asked[clusters] = slurm_.states(clusters);
      if (asked[clusters].contains(task.name)) return asked[clusters][task.name];
    }
    return "";
  }

  // The queue first: a task that has left it has written its results by then.
  void poll_queue() {
    std::map<std::string, States> asked;
    for (Open& each : open_) {
      if (each.stage != Stage::kQueued && each.stage != Stage::kLate) continue;
      const SlurmTask& task = *records_.task_of(each.point->id);
      const std::string state = state_of(task, asked);
      if (!state.empty() && !Slurm::has_ended(state)) {
        each.stage = Stage::kQueued;
        each.tries = std::max(each.tries, 1);
      } else if (!PointFolder(folder_, *each.point).results()) {
        examine(each, task, state);
      }
    }
    // A task may still have its place in the queue when its results are here.
    std::set<std::string> queued;
    for (const auto& [clusters, states] : asked) {
      for (const auto& [name, state] : states) {
        if (!Slurm::has_ended(state)) queued.insert(name);
      }
    }
    queued_ = queued.size();
    std::erase_if(open_, [&](const Open& each) {
      return PointFolder(folder_, *each.point).results().has_value();
    });
  }

  /// For a task that has ended, and has no results here.
  void examine(Open& each, const SlurmTask& task, const std::string& state) {
    if (std::exchange(each.stage, Stage::kLate) != Stage::kLate) each.since_end = {};
    const PointFolder results(folder_, *each.point);
    const std::string log = records_.log_of(task);
    const std::optional<int> status = exit_status(log);
    const bool succeeded = state == "COMPLETED" || status == 0;
    const auto in_words = [&](const std::string& what) {
      return fmt::format("Slurm's task {0} {1}; see slurm/{0}.log", task.name, what);
    };
    std::optional<std::string> cause;
    if (const auto reason = ended_by_slurm(state, log); reason && !succeeded) {
      cause = in_words(*reason);
    } else if (const auto noted = results.failure(); noted && !succeeded) {
      cause = noted;
    } else if (!succeeded && status && *status > 128) {
      cause = in_words(fmt::format("ended on a signal: {}", strsignal(*status - 128)));
    } else if (!succeeded && status) {
      const std::string printed = log.substr(0, log.rfind(SlurmRecords::kLastWords));
      cause = in_words("failed: " + split(trim(printed), "\n").back());
    } else if (each.since_end.seconds() + (state.empty() ? slurm_.seconds_remembered() : 0) >=
               settings_.latency_wait) {
      cause = in_words(succeeded ? fmt::format("completed, but no result reached this computer in "
                                               "{} s (--latency-wait)",
                                               settings_.latency_wait)
                                 : "ended with no result" + (state.empty() ? "" : ", as " + state));
    } else if (!std::exchange(told_of_lateness_, true)) {
      context_.warn(
          fmt::format("Slurm's task {} has ended, and its files are not here; waiting up "
                      "to {} s for them",
                      task.name, settings_.latency_wait));
    }
    if (!cause) return;
    each.stage = Stage::kFailed;
    each.cause = *cause;
    if (!succeeded && results.failure() != cause) results.note_failure(*cause);
  }

  /// Returns whether it has submitted any.
  bool feed() {
    const int most_tries = settings_.detach ? 1 : 2;
    std::vector<Open*> unsent;
    std::vector<const Point*> points;
    for (Open& each : open_) {
      if (each.stage == Stage::kFailed && each.tries < most_tries) {
        context_.warn(
            fmt::format("submitting {} again, after: {}", describe(*each.point), each.cause));
        each.stage = Stage::kUnsent;
      }
      if (each.stage != Stage::kUnsent) continue;
      if (!std::exchange(each.is_cleared, true)) PointFolder(folder_, *each.point).clear();
      unsent.push_back(&each);
      points.push_back(each.point);
    }
    std::size_t sent = 0;
    while (sent < points.size()) {
      const std::size_t more = feeder_.submit_some(std::span(points).subspan(sent), queued_ + sent);
      if (more == 0) break;
      for (Open* each : std::span(unsent).subspan(sent, more))
        *each = {each->point, Stage::kQueued, each->tries + 1};
      sent += more;
    }
    return sent > 0;
  }

  std::filesystem::path folder_;
  const SlurmSettings& settings_;
  const RunContext& context_;
  Slurm slurm_;
  SlurmRecords records_;
  SlurmFeeder feeder_;
  std::vector<Open> open_;
  std::size_t queued_ = 0;
  bool told_of_lateness_ = false;
};

}  // namespace

Unfinished run_on_slurm(const Plan& plan, const std::vector<const Point*>& points,
                        const std::filesystem::path& folder, const SlurmSettings& settings,
                        std::optional<int> jobs, const RunContext& context) {
  SlurmSweep sweep(plan, points, folder, settings, jobs, context);
  try {
    sweep.run();
  } catch (const std::runtime_error&) {
    if (!InterruptHold::pending()) throw;  // Or else it ended one of Slurm's commands too.
  }
  return sweep.unfinished();
}

}  // namespace cubesim::study
