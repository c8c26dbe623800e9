// What the settings of the modules with pins and of the TLM peripherals have in common.
#pragma once

#include "params/table.hpp"

namespace cubesim::platform {

/// Binds the parameters of the machines themselves.
template <class Settings>
void bind_machines(Settings& settings, params::Table& table) {
  settings.sim.bind(table);
  settings.memory.bind(table);
  settings.cube3.bind(table);
  settings.voxelizer.bind(table);
}

/// A field that a testbench assigned has had no check. This throws what the command line would for
/// the same value.
inline void check_ranges(const params::Table& table) {
  for (const params::Parameter& parameter : table.all()) table.set(parameter.key, parameter.get());
}

}  // namespace cubesim::platform
