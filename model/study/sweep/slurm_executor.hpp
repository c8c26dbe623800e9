// Runs points as Slurm job arrays. The nodes must see the sweep's folder, the inputs and this
// program under the same paths. slurm/JOB.points lists each array's points, so a later call knows
// which are still queued.
#pragma once

#include "study/sweep/point_folder.hpp"
#include "study/sweep/slurm.hpp"

namespace cubesim::study {

/// Submits those that are not in the queue already. Unless it detaches, it waits, and submits once
/// more those that fail. A point that is neither finished nor among the failures is still queued.
/// An interrupt ends the waiting, and leaves the queue as it is.
Failures run_on_slurm(const Plan& plan, const std::vector<const Point*>& points,
                      const std::filesystem::path& folder, const SlurmSettings& settings,
                      std::optional<int> jobs, const RunContext& context);

}  // namespace cubesim::study
