// The filter stage: three multipliers give the squared distance, and one table holds the square
// root and the filter together.
//
// A beam a cycle, with a latency of kFilterLatency.
#pragma once

#include "cube4/counts.hpp"
#include "cube4/datapath/beam_stages.hpp"
#include "cube4/fields.hpp"
#include "cube4/item_lanes.hpp"
#include "sim/stage.hpp"

namespace cubesim::cube4 {

class DensityLut final : public sim::Stage<DensityLut, Nearest, Densities> {
 public:
  DensityLut(const sc_core::sc_module_name& name, sim::Clock& clock, int lanes,
             const Filter& filter, VoxelCounts& counts)
      : Stage(name, clock, kFilterLatency),
        filter_(filter),
        counts_(counts),
        lanes_(pipeline_, lanes) {}

 private:
  friend Stage;
  bool process(const Nearest& nearest, Densities& densities) {
    const Lanes lanes = lanes_.next();
    densities = {nearest.at, nearest.ends_pass, lanes};
    look_up_densities(nearest, filter_, lanes_.count(), lanes);
    const std::int32_t* density = lanes[Densities::kDensity];
    const std::int32_t* region = lanes[Densities::kRegion];
    for (int lane = 0, count = lanes_.count(); lane < count; ++lane) {
      if (density[lane] != 0) ++counts_.regions[region[lane]];
    }
    return true;
  }
  void add_probes(sim::ProbeList& probes) const override { sim::add_field_probes(probes, out); }

  const Filter& filter_;
  VoxelCounts& counts_;
  ItemLanes<Densities> lanes_;
};

}  // namespace cubesim::cube4
