// Runs points as Slurm job arrays. The nodes must see the sweep's folder, the inputs and this
// program under the same paths.
#pragma once

#include <set>

#include "study/sweep/point_folder.hpp"
#include "study/sweep/slurm_settings.hpp"

namespace cubesim::study {

/// A point that is not finished, and is in neither of these, is still queued.
struct Unfinished {
  Failures failures;
  std::set<std::string> waiting;  ///< The ids of those that are yet to be submitted.
};

/// Submits those that are not in the queue already. Unless it detaches, it waits, and submits once
/// more those that fail. An interrupt ends the waiting, and leaves the queue as it is.
Unfinished run_on_slurm(const Plan& plan, const std::vector<const Point*>& points,
                        const std::filesystem::path& folder, const SlurmSettings& settings,
                        std::optional<int> jobs, const RunContext& context);

}  // namespace cubesim::study
