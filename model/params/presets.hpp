// Named machines.
#pragma once

#include <string>
#include <vector>

#include "params/table.hpp"

namespace cubesim::params {

struct Preset {
  std::string name;
  std::vector<std::string> assignments;
};

const std::vector<Preset>& presets();
void apply_preset(const Table& table, const std::string& name);

}  // namespace cubesim::params
