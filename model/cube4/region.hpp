// The region comparators: for each lane, which part of the triangle is nearest, and the three
// lengths whose squares add up to the distance from it.
//
// A beam a cycle, with a latency of kRegionLatency.
#pragma once

#include "cube4/datapath/beam_stages.hpp"
#include "cube4/fields.hpp"
#include "cube4/item_lanes.hpp"
#include "sim/stage.hpp"

namespace cubesim::cube4 {

class Region final : public sim::Stage<Region, Distances, Nearest> {
 public:
  Region(const sc_core::sc_module_name& name, sim::Clock& clock, int lanes, const Filter& filter)
      : Stage(name, clock, kRegionLatency), filter_(filter), lanes_(pipeline_, lanes) {}

 private:
  friend Stage;
  bool process(const Distances& distances, Nearest& nearest) {
    nearest = {distances.at, distances.ends_pass, lanes_.next()};
    find_regions(distances, filter_, lanes_.count(), nearest.lanes);
    return true;
  }
  void add_probes(sim::ProbeList& probes) const override { sim::add_field_probes(probes, out); }

  const Filter& filter_;
  ItemLanes<Nearest> lanes_;
};

}  // namespace cubesim::cube4
