// Parameters that were given a value, and had no effect on a run.
#pragma once

#include <map>
#include <string>

#include "study/job.hpp"

namespace cubesim::study {

/// For each key, the words that follow "no effect".
using Unused = std::map<std::string, std::string>;

/// `asked` is the job before its run resolved any setting, and `stats` are that run's. A parameter
/// at its default is never listed.
Unused unused_parameters(const Job& asked, const Statistics& stats);
Unused unused_in_replay(const Settings& asked);
/// Only of those for a chip's size and cost.
Unused unused_in_synthesis(const Settings& asked, bool of_voxelizer);

/// One warning for each reason.
void warn_of(const Unused& unused, const RunContext& context);

}  // namespace cubesim::study
