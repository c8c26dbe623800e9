// The chip between passes: its AXI4-Lite port, its control and its queue of rays' constants, cycle
// by cycle. The host offers a write and a ray in every cycle, and takes every response at once.
//
// The units are empty meanwhile, so this runs apart from their simulation, and takes none of its
// time.
#pragma once

#include <cstdint>

#include "sim/settings.hpp"

namespace cubesim::cube3 {

/// The cycles from the offer of the first write to the pulse that starts the units, both included.
/// `rays` are to come on the stream, and the channel to the shader has `channel_depth` entries.
sim::Cycle simulate_setup(std::int64_t writes, std::int64_t rays, int channel_depth);

}  // namespace cubesim::cube3
