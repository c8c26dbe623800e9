// Runs points on this computer, each in a process of its own.
#pragma once

#include "study/sweep/point_folder.hpp"

namespace cubesim::study {

/// At most `jobs` at once, and fewer if their memory would not fit. Each has `context.threads`.
Failures run_locally(const Plan& plan, const std::vector<const Point*>& points,
                     const std::filesystem::path& folder, int jobs, const RunContext& context);

}  // namespace cubesim::study
