#include "cost/memories.hpp"

#include <stdexcept>

#include "cost/inventory.hpp"

namespace cubesim::cost {

std::vector<Memory> memories(const Chip& chip) {
  std::vector<Memory> all;
  for (UsedMemory& each : inventory_of(chip).memories(chip)) all.push_back(std::move(each.memory));
  return all;
}

Accesses accesses(const Chip& chip, const Memory& memory, const Statistics& run, double visible) {
  for (const auto& [own, use, skips_transparent] : inventory_of(chip).memories(chip)) {
    if (own.unit != memory.unit || own.name != memory.name) continue;
    const auto [reads, writes] = use(run);
    const double share = skips_transparent ? visible : 1;
    return {share * reads, share * writes};
  }
  throw std::logic_error(chip.machine + " has no memory " + memory.unit + "." + memory.name);
}

}  // namespace cubesim::cost
