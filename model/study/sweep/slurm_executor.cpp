#include "study/sweep/slurm_executor.hpp"

#include "base/digest.hpp"
#include "base/interrupt_hold.hpp"
#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"
#include "study/sweep/task_file.hpp"

namespace cubesim::study {
namespace {

namespace fs = std::filesystem;
using Points = std::vector<const Point*>;

std::string for_shell(const fs::path& path) {
  return "'" + replace_all(path.string(), "'", "'\\''") + "'";
}

class Submissions {
 public:
  Submissions(const Plan& plan, const fs::path& folder, const SlurmSettings& settings,
              std::optional<int> jobs, int threads)
      : plan_(plan),
        folder_(fs::canonical(folder)),
        records_(folder_ / "slurm"),
        settings_(settings),
        jobs_(jobs),
        threads_(threads),
        slurm_("cubesim-" + Digest().add(folder_.string()).text().substr(0, 8)) {
    std::map<std::uint64_t, fs::path> lists;
    std::error_code none_yet;
    for (const fs::directory_entry& entry : fs::directory_iterator(records_, none_yet)) {
      const auto job = parse_number<std::uint64_t>(entry.path().stem().string());
      if (job && entry.path().extension() == ".points") lists[*job] = entry.path();
    }
    for (const auto& [job, list] : lists)
      note(std::to_string(job), io::read_start(list, std::size_t{1} << 30));
  }

  struct Standing {
    Points queued;
    Points idle;        ///< Neither finished nor queued.
    Failures failures;  ///< Of the idle ones that were ever submitted.
  };

  // The queue first: a point that has left it has its results by then.
  [[nodiscard]] Standing look(const Points& points) const {
    const std::map<std::string, std::string> states =
        tasks_.empty() ? decltype(states)() : slurm_.states();
    Standing standing;
    for (const Point* point : points) {
      const auto task = tasks_.find(point->id);
      const auto state = task == tasks_.end() ? states.end() : states.find(task->second);
      const PointFolder results(folder_, *point);
      if (results.results()) continue;
      (state != states.end() && !Slurm::has_ended(state->second) ? standing.queued : standing.idle)
          .push_back(point);
      if (task == tasks_.end() || standing.idle.empty() || standing.idle.back() != point) continue;
      standing.failures[point->id] = results.failure().value_or(
          fmt::format("Slurm's task {0} ended with no result{1}; see slurm/{0}.log", task->second,
                      state == states.end() ? "" : ", as " + state->second));
    }
    return standing;
  }

  void submit(const Points& points) {
    const std::size_t limit = points.empty() ? 1 : slurm_.array_limit();
    for (std::size_t first = 0; first < points.size() && !InterruptHold::pending();
         first += limit) {
      submit_array(std::span(points).subspan(first, std::min(limit, points.size() - first)));
    }
  }

 private:
  void note(const std::string& job, const std::string& ids) {
    int index = 0;
    for (const std::string& id : split(trim(ids), "\n"))
      tasks_[id] = fmt::format("{}_{}", job, index++);
  }

  void submit_array(std::span<const Point* const> points) {
    const std::string tasks = encode_tasks(plan_, points, folder_, threads_);
    const fs::path stem = records_ / Digest().add(tasks).text();
    write_whole_file(stem.string() + ".tasks", tasks);
    write_whole_file(stem.string() + ".sh",
                     fmt::format("#!/bin/sh\nexec {} sweep-task {} \"$SLURM_ARRAY_TASK_ID\" \\\n  "
                                 ">{}/\"$SLURM_ARRAY_JOB_ID\"_\"$SLURM_ARRAY_TASK_ID\".log 2>&1\n",
                                 for_shell(io::this_program()), for_shell(stem.string() + ".tasks"),
                                 for_shell(records_)));
    std::string ids;
    for (const Point* point : points) {
      PointFolder(folder_, *point).clear();
      ids += point->id + "\n";
    }
    const std::string job =
        slurm_.submit({stem.string() + ".sh", points.size(), threads_, jobs_}, settings_);
    write_whole_file(records_ / (job + ".points"), ids);
    note(job, ids);
  }

  const Plan& plan_;
  fs::path folder_;
  fs::path records_;
  const SlurmSettings& settings_;
  std::optional<int> jobs_;
  int threads_;
  Slurm slurm_;
  std::map<std::string, std::string> tasks_;  ///< For each point's id, its latest "JOB_TASK".
};

Failures submit_and_wait(Submissions& submissions, const Points& points, bool detach,
                         const RunContext& context) {
  constexpr int kAttempts = 2;
  constexpr double kLongestPause = 30;  // Seconds. Each look is a load on the cluster's controller.
  Submissions::Standing standing = submissions.look(points);
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    for (const Point* point : standing.idle) {
      if (!standing.failures.contains(point->id)) continue;
      context.warn(fmt::format("submitting {} again, after: {}", describe(*point),
                               standing.failures.at(point->id)));
    }
    submissions.submit(standing.idle);
    if (detach || InterruptHold::pending()) return {};
    Points open = standing.idle;
    open.insert(open.end(), standing.queued.begin(), standing.queued.end());
    for (double pause = 0.5; !(standing = submissions.look(open)).queued.empty();) {
      context.progress(1 - static_cast<double>(standing.queued.size()) /
                               static_cast<double>(points.size()));
      open = standing.idle;
      open.insert(open.end(), standing.queued.begin(), standing.queued.end());
      InterruptHold::sleep(pause);
      if (InterruptHold::pending()) return {};
      pause = std::min(1.1 * pause, kLongestPause);
    }
  }
  return standing.failures;
}

}  // namespace

Failures run_on_slurm(const Plan& plan, const Points& points, const fs::path& folder,
                      const SlurmSettings& settings, std::optional<int> jobs,
                      const RunContext& context) {
  Submissions submissions(plan, folder, settings, jobs, context.threads);
  if (!settings.collect) {
    try {
      Failures failures = submit_and_wait(submissions, points, settings.detach, context);
      if (!InterruptHold::pending()) return failures;
    } catch (const std::runtime_error&) {
      if (!InterruptHold::pending()) throw;  // Or else it ended one of Slurm's commands too.
    }
  }
  Submissions::Standing standing = submissions.look(points);
  for (const Point* point : standing.idle)
    standing.failures.emplace(point->id, "it has not been submitted");
  return standing.failures;
}

}  // namespace cubesim::study
