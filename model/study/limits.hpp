// Which parameter limits a timed run, and which would next.
//
// Each parameter stands for a resource, and the run's counters say how many cycles the run needed
// of it: its load. No run is shorter than any of its loads, so the greatest is the limit, and the
// second says how much relieving it can gain.
#pragma once

#include <glm/vec3.hpp>

#include "base/statistics.hpp"
#include "study/settings.hpp"

namespace cubesim::study {

/// Adds `limited_by` and all under `limit`. `stats` must have the machine's figures, and the
/// settings be resolved. `size` is the volume's.
void report_limits(const Settings& settings, glm::ivec3 size, Statistics& stats);

}  // namespace cubesim::study
