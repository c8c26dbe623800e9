// The summary's rows for area, energy and the highest clock.
#pragma once

#include "base/statistics.hpp"
#include "study/settings.hpp"

namespace cubesim::cli {

/// Prints nothing for a run that has no cost.
void print_cost(const study::Settings& settings, const Statistics& stats);

}  // namespace cubesim::cli
