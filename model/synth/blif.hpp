// The modules of a mapped design, as Yosys's `write_blif -conn` gives them.
#pragma once

#include <cstdint>
#include <map>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace cubesim::synth {

/// It numbers its own nets. The first three are low, high and undefined.
struct BlifModule {
  using Net = std::uint32_t;
  struct Instance {
    std::string_view type;  ///< A module, or a cell of the library.
    std::vector<std::pair<std::string_view, Net>> connections;
  };

  Net net(std::string_view name) {
    return nets.try_emplace(name, static_cast<Net>(nets.size())).first->second;
  }

  std::unordered_map<std::string_view, Net> nets{{"$false", 0}, {"$true", 1}, {"$undef", 2}};
  std::vector<std::string_view> inputs;  ///< A bit each, such as data[3].
  std::vector<std::string_view> outputs;
  std::vector<std::pair<Net, Net>> joined;  ///< The first of a pair drives the second.
  std::vector<Instance> instances;
};

using BlifModules = std::map<std::string_view, BlifModule>;

/// The result points into `text`. Throws RunError for logic that is not mapped to cells.
BlifModules read_blif(std::string_view text);

}  // namespace cubesim::synth
