// One `export`: from a volume or a mesh to a folder with a testbench that needs no cubesim.
#pragma once

#include <filesystem>

#include "study/job.hpp"

namespace cubesim::study {

/// Resolves the job's settings. The folder changes only if all goes well.
Statistics export_testbench(Job& job, const std::filesystem::path& folder,
                            const RunContext& context);

}  // namespace cubesim::study
