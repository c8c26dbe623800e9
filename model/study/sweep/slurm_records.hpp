// A sweep's slurm/ folder, from which a later call learns what was submitted.
//
//   NAME.sh, NAME.tasks    what an array runs
//   NAME.sent              its clusters and its points, from just before sbatch until the answer
//   JOB[@CLUSTER].points   its points, once it is in the queue
//   JOB_TASK.log           all that a task printed, and what Slurm said of its end
//   waiting                the points that the last call had yet to submit
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "study/sweep/plan.hpp"
#include "study/sweep/slurm.hpp"

namespace cubesim::study {

struct SlurmTask {
  std::string name;  ///< JOB_TASK
  std::string cluster;
};

class SlurmRecords {
 public:
  /// The script's last words, before its status.
  static constexpr std::string_view kLastWords = "the task ended with status ";

  explicit SlurmRecords(const std::filesystem::path& sweep);

  struct Submission {
    std::filesystem::path script;
    std::string clusters;
    std::string ids;  ///< Of its points, one a line.
  };
  /// Writes what an array needs. One of the next two follows, once its fate is known.
  [[nodiscard]] Submission prepare(const Plan& plan, std::span<const Point* const> points,
                                   int threads, const std::string& clusters) const;
  void confirm(const Submission& submission, const SlurmJob& job);
  /// Should Slurm take the array after all, its tasks will find nothing to run.
  static void withdraw(const Submission& submission);
  /// Those whose fate an earlier call never learnt.
  [[nodiscard]] std::vector<Submission> unanswered() const;

  /// The latest task of a point, or null.
  [[nodiscard]] const SlurmTask* task_of(const std::string& id) const;
  /// Its last few pages, or nothing if it has not arrived.
  [[nodiscard]] std::string log_of(const SlurmTask& task) const;

  [[nodiscard]] std::set<std::string> waiting() const;
  void set_waiting(const std::set<std::string>& ids) const;

 private:
  [[nodiscard]] std::vector<std::filesystem::path> files(std::string_view extension) const;
  void note(const SlurmJob& job, const std::string& ids);

  std::filesystem::path folder_;
  std::map<std::string, SlurmTask> tasks_;
};

}  // namespace cubesim::study
