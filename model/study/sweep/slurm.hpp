// Slurm's commands.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "io/tool.hpp"

namespace cubesim::study {

struct SlurmSettings {
  std::optional<std::string> partition;
  std::optional<std::string> time;
  std::optional<std::string> memory;
  bool detach = false;   ///< Submits, and does not wait.
  bool collect = false;  ///< Submits nothing.
};

class Slurm {
 public:
  /// All its jobs have this name. Throws InputError if Slurm's commands are missing.
  explicit Slurm(std::string job_name);

  /// The most tasks in one array.
  [[nodiscard]] std::size_t array_limit() const;

  struct Array {
    std::filesystem::path script;
    std::size_t tasks;
    int threads;
    std::optional<int> at_once;
  };
  /// Returns the job's number. Throws InputError if Slurm refuses it.
  [[nodiscard]] std::string submit(const Array& array, const SlurmSettings& settings) const;

  /// The state of each task that Slurm still knows of, by "JOB_TASK".
  [[nodiscard]] std::map<std::string, std::string> states() const;
  static bool has_ended(const std::string& state);

 private:
  std::string job_name_;
  io::ScratchFolder scratch_;
};

}  // namespace cubesim::study
