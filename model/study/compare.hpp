// One scene on several architectures, each against the ray caster.
#pragma once

#include "study/job.hpp"

namespace cubesim::study {

/// With no names, all that can draw the scene. Writes the folder, and gives a row for each.
std::vector<Statistics> compare(const Job& job, const std::vector<std::string>& named,
                                const std::filesystem::path& path, const RunContext& context);

}  // namespace cubesim::study
