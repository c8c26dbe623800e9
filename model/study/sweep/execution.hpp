// Runs points where the user asked for them to run.
#pragma once

#include "study/sweep/slurm_executor.hpp"

namespace cubesim::study {

struct Execution {
  std::optional<int> jobs;  ///< Points at once. By default all cores, or what Slurm grants.
  std::optional<SlurmSettings> slurm;
  bool shares_spare_cores = false;  ///< Among the points, if they are fewer than the cores.
};

/// Runs those of the points that are not finished already, and each of them once.
Unfinished execute(const Plan& plan, const std::vector<Point>& points, const Execution& execution,
                   const std::filesystem::path& folder, const RunContext& context);

}  // namespace cubesim::study
