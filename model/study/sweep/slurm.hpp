// Slurm's commands. Those that only ask are tried again while the controller is busy. Each throws
// RunError at an interrupt.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "base/run_context.hpp"
#include "io/tool.hpp"
#include "study/sweep/slurm_settings.hpp"

namespace cubesim::study {

struct SlurmJob {
  std::uint64_t number = 0;
  std::string cluster;  ///< Empty unless sbatch named one.
};

class Slurm {
 public:
  /// All its jobs have this name. Throws InputError if Slurm's commands are missing.
  Slurm(std::string job_name, const SlurmSettings& settings, const RunContext& context);

  /// The most tasks in one array.
  std::size_t array_limit();
  /// For how many seconds, at least, squeue lists a task that has ended.
  double seconds_remembered();

  struct Array {
    std::filesystem::path script;  ///< Each task's output goes beside it, to JOB_TASK.log.
    std::size_t tasks;
    int threads;
    std::optional<int> at_once;
  };
  enum class Verdict : std::uint8_t {
    kAccepted,
    kUnknown,       ///< There was no answer, and the job may be in the queue or not.
    kOverOwnLimit,  ///< This user would have too many jobs.
    kOverSharedLimit,
    kAgainstPolicy,  ///< Slurm does not say whether it is the number of jobs, or their size.
    kRefused
  };
  struct Answer {
    Verdict verdict = Verdict::kAccepted;
    SlurmJob job;
    std::string message;
  };
  /// Not if the path has a backslash: Slurm then reads no pattern in it, and tasks would share a
  /// log.
  static bool can_log_in(const std::filesystem::path& folder);
  /// Tries once.
  Answer submit(const Array& array);

  /// The job that runs this script, on any of `clusters`.
  std::optional<SlurmJob> find(const std::filesystem::path& script, const std::string& clusters);
  /// The state of each task that Slurm still knows of, by "JOB_TASK".
  std::map<std::string, std::string> states(const std::string& clusters);
  static bool has_ended(const std::string& state);
  /// Whether this user has any job in the queue, of any name.
  bool user_has_jobs();

 private:
  io::Tool::Outcome run(const std::string& program, std::vector<std::string> words,
                        const std::string& clusters);
  std::string ask(const std::string& program, const std::vector<std::string>& words,
                  const std::string& clusters);
  std::vector<std::string> list_jobs(const std::string& format, const std::string& clusters);
  /// The least that any cluster's configuration gives it.
  std::optional<std::size_t> configured(std::string_view name);

  std::string job_name_;
  const SlurmSettings& settings_;
  const RunContext& context_;
  io::ScratchFolder scratch_;
  std::vector<std::string> configurations_;
  std::set<std::string> answered_;  ///< The programs that have worked.
};

}  // namespace cubesim::study
