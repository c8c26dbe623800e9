#include "cost/inventory.hpp"

#include <stdexcept>

namespace cubesim::cost {

extern const Inventory kCube3Inventory, kCube4Inventory, kVoxelizerInventory;

const Inventory& inventory_of(const Chip& chip) {
  for (const Inventory* each : {&kCube3Inventory, &kCube4Inventory, &kVoxelizerInventory}) {
    if (each->machine == chip.machine) return *each;
  }
  throw std::invalid_argument(chip.machine + " has no inventory");
}

Count ceiling_of(Count value, Count divisor) {
  return (value + divisor - 1) / divisor;
}

Use per(std::string counter, Count reads, Count writes) {
  return [counter = std::move(counter), reads, writes](const Statistics& run) {
    const double count = run.number(counter);
    return Accesses{count * static_cast<double>(reads), count * static_cast<double>(writes)};
  };
}

Use while_moving(const std::string& unit, Count lanes) {
  return [stalls = "units." + unit + ".stalls.output", lanes](const Statistics& run) {
    return Accesses{(run.number("cycles") - run.number(stalls)) * static_cast<double>(lanes)};
  };
}

void add_shader_tables(const Chip& chip, const std::string& unit, UsedMemories& all) {
  const Use use = while_moving(unit, chip.lanes);
  const Count classes = Count{chip.gradient_levels} << cube::kDensityIndexBits;
  all.push_back({{unit, "classes", chip.lanes, classes, 32}, use});
  all.push_back({{unit, "highlights", chip.lanes, 1 << cube::kHighlightIndexBits, 16}, use});
  all.push_back({{unit, "roots", chip.lanes, 1 << cube::kRootIndexBits, 16}, use});
}

}  // namespace cubesim::cost
