// A GTKWave save file that shows a waveform's signals in a group for each unit.
#pragma once

#include <string>
#include <vector>

#include "sim/probe.hpp"

namespace cubesim::sim {

std::string gtkwave_layout(const std::string& top, const std::vector<Probe>& probes);

}  // namespace cubesim::sim
