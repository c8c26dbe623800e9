// `replay`: an address trace through one DRAM module.
#pragma once

#include <filesystem>
#include <string>

#include "base/run_context.hpp"
#include "base/statistics.hpp"
#include "study/settings.hpp"

namespace cubesim::study {

/// The memory must be a DRAM. The folder changes only if all goes well.
Statistics replay(const std::string& trace, Settings& settings, const std::filesystem::path& folder,
                  const RunContext& context);

}  // namespace cubesim::study
