#include "study/chip.hpp"

#include <algorithm>
#include <bit>

#include "base/error.hpp"
#include "cosim/cube3_rtl.hpp"
#include "study/machines.hpp"

namespace cubesim::study {

int power_of_two_from(int least) {
  return static_cast<int>(std::bit_ceil(static_cast<unsigned>(least)));
}

int side_of_chip(const Settings& settings, std::optional<glm::ivec3> size, int usual) {
  constexpr int kLeastSide = 8;
  const std::optional<int> given = settings.cost.side;
  const int needed = size ? longest_side(*size) : given.value_or(usual);
  if (given && *given < needed) {
    throw InputError("chip.side: the volume's longest side is {}, which is more than {}", needed,
                     *given);
  }
  return power_of_two_from(std::max(given.value_or(needed), kLeastSide));
}

std::vector<synth::Part> units_named(std::initializer_list<const char*> names) {
  std::vector<synth::Part> units;
  for (const char* name : names) units.push_back({name, name});
  return units;
}

cost::Chip chip_for(const std::string& machine, const Settings& settings,
                    std::optional<glm::ivec3> size) {
  const MachineType& type = machine_type(machine);
  cost::Chip chip{machine, settings.sim.pipelines.value_or(type.chip_lanes),
                  settings.sim.channel_depth};
  for (const auto& [channel, depth] : settings.sim.depths) {
    if (depth) chip.depths[channel] = *depth;
  }
  type.size_chip(settings, size, chip);
  return chip;
}

synth::Design design_of(const cost::Chip& chip, const hdl::Sources& sources) {
  synth::Design design = machine_type(chip.machine).design(chip, sources);
  design.parameters["Lanes"] = chip.lanes;
  design.parameters["ChannelDepth"] = chip.channel_depth;
  cosim::add_gradient_levels(chip.gradient_levels, design.parameters);
  return design;
}

}  // namespace cubesim::study
