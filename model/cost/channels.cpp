#include "cost/channels.hpp"

#include "cost/inventory.hpp"

namespace cubesim::cost {

std::vector<Channel> channels(const Chip& chip) {
  std::vector<Channel> all = inventory_of(chip).channels(chip);
  for (Channel& channel : all) {
    if (chip.depths.contains(channel.name)) channel.depth = chip.depths.at(channel.name);
  }
  return all;
}

}  // namespace cubesim::cost
