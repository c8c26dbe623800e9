// How a sweep is to use Slurm.
#pragma once

#include <string>
#include <vector>

namespace cubesim::study {

struct SlurmSettings {
  std::vector<std::string> sbatch;  ///< Its options, one word each. Of two alike, the later counts.
  double latency_wait = 120;  ///< Seconds that a task's files may take to reach this computer.
  double retry_time = 600;    ///< Seconds for which a command that fails is tried again.
  bool detach = false;        ///< Submits, and does not wait.
  bool collect = false;       ///< Submits nothing.

  /// Where sbatch will send jobs, by its options or the environment. Empty for the local cluster.
  [[nodiscard]] std::string clusters() const;
};

/// Joins each option and its value into one word. Throws InputError for a word that is no option,
/// and for an option that would make the sweep lose track of its jobs.
std::vector<std::string> sbatch_options(const std::vector<std::string>& words);

}  // namespace cubesim::study
