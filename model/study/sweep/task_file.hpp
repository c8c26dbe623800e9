// A job array's points, for the processes on the cluster's nodes. Only the program that wrote such
// a file reads it.
#pragma once

#include "study/sweep/plan.hpp"

namespace cubesim::study {

std::string encode_tasks(const Plan& plan, std::span<const Point* const> points,
                         const std::filesystem::path& folder, int threads);

/// Runs one of the points, unless it is finished. A failure is noted in its folder, and thrown.
void run_task(const std::filesystem::path& file, std::size_t index, const RunContext& context);

}  // namespace cubesim::study
