#include "params/presets.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "params/toml.hpp"

namespace cubesim::params {
namespace {

// The 16 bus clocks a beam are inferred from the published frame rates: a calibration. The
// pipelines' clock is unpublished, so they run at the bus's.
Preset cube3(const std::string& name, int pipelines, int mhz) {
  return {name,
          {"arch=cube3", fmt::format("pipelines={}", pipelines), fmt::format("clock.mhz={}", mhz),
           fmt::format("bus.mhz={}", mhz), "bus.cycles_per_beam=16"}};
}

// The cards of the marching-cubes paper. A vertex unit's rate is fitted to one figure, the engine
// on the GeForce 6600 GT: a calibration. The other rates are the defaults, which are no card's own.
Preset geforce(const std::string& name, int vertex_units) {
  constexpr int kVerticesAUnit = 70'700'000;
  return {name,
          {"arch=marching-cubes",
           fmt::format("device.vertices_per_second={}", vertex_units * kVerticesAUnit)}};
}

}  // namespace

const std::vector<Preset>& presets() {
  static const std::vector<Preset> all = {
      cube3("cube3-128", 128, 8),
      cube3("cube3-256", 256, 33),
      cube3("cube3-512-66", 512, 66),
      cube3("cube3-512", 512, 125),
      {"volumepro", {"arch=cube4", "pipelines=4", "clock.mhz=125"}},
      {"vg500",
       {"arch=cube4", "pipelines=4", "clock.mhz=125", "memory.timing=pc133", "dram.burst=8",
        "memory.layout=mini-blocks"}},
      geforce("6600gt", 3),
      geforce("6800gt", 6),
  };
  return all;
}

void apply_preset(const Table& table, const std::string& name) {
  Names names;
  for (const Preset& preset : presets()) {
    if (preset.name == name) {
      for (const std::string& assignment : preset.assignments) apply_assignment(table, assignment);
      return;
    }
    names.push_back(preset.name);
  }
  throw InputError("unknown preset '{}'; did you mean '{}'? The presets are {}", name,
                   nearest(name, names), fmt::join(names, ", "));
}

}  // namespace cubesim::params
