// Runs points on this computer, each in a process of its own.
#pragma once

#include "study/sweep/point_folder.hpp"

namespace cubesim::study {

/// At most `jobs` at once, and fewer if their memory would not fit. Each has `context.threads`,
/// or its share of all cores. It returns early if an interrupt is pending.
Failures run_locally(const Plan& plan, const std::vector<const Point*>& points,
                     const std::filesystem::path& folder, std::optional<int> jobs,
                     bool shares_spare_cores, const RunContext& context);

}  // namespace cubesim::study
