// The queues between a chip's units.
#pragma once

#include <string>
#include <vector>

#include "cost/chip.hpp"

namespace cubesim::cost {

struct Channel {
  std::string name;  ///< As in channel.NAME.depth.
  int width;         ///< Bits of an entry.
  int depth;
  bool crossing = false;  ///< It joins two clock domains.
};

/// Those of the Verilog's top that are in none of its units.
std::vector<Channel> channels(const Chip& chip);

}  // namespace cubesim::cost
