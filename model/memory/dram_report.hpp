// The statistics of a run's DRAMs: their commands, their data pins' time, and their energy.
#pragma once

#include <memory>
#include <vector>

#include "base/statistics.hpp"
#include "memory/scheduler.hpp"

namespace cubesim::memory {

/// First lets the modules finish what they have, and rest until `end`, the clock after the run.
/// `stats` must have the run's seconds already.
void report_drams(const std::vector<std::unique_ptr<Scheduler>>& modules, DramClock end,
                  Statistics& stats);

}  // namespace cubesim::memory
