#include "study/machines.hpp"

#include <array>
#include <stdexcept>

namespace cubesim::study {

extern const MachineType kCube3Machine, kCube4Machine, kVoxelizerMachine;

std::span<const MachineType* const> machine_types() {
  static constexpr std::array kAll = {&kCube3Machine, &kCube4Machine, &kVoxelizerMachine};
  return kAll;
}

const MachineType* find_machine(const std::string& name) {
  for (const MachineType* machine : machine_types()) {
    if (machine->name == name) return machine;
  }
  return nullptr;
}

const MachineType& machine_type(const std::string& name) {
  const MachineType* machine = find_machine(name);
  if (machine == nullptr) throw std::invalid_argument("no machine is named " + name);
  return *machine;
}

params::Names machine_names() {
  params::Names names;
  for (const MachineType* machine : machine_types()) names.emplace_back(machine->name);
  return names;
}

params::Names renderer_names() {
  params::Names names = machine_names();
  std::erase_if(names, [](const std::string& name) { return !machine_type(name).renders(); });
  return names;
}

}  // namespace cubesim::study
