// Seven incremental distance units for each lane. Each holds its voxel's distance from one plane,
// and adds the step for the way that the scanner moved. The steps are read where they wait on the
// planes input, which is taken with the box's last beam.
//
// A beam a cycle, with a latency of 1.
#pragma once

#include "cube4/fields.hpp"
#include "cube4/item_lanes.hpp"
#include "sim/pipeline.hpp"

namespace cubesim::cube4 {

class DistanceUnit final : public sim::Unit {
 public:
  DistanceUnit(const sc_core::sc_module_name& name, sim::Clock& clock, int lanes)
      : Unit(name, clock), lanes_(pipeline_, lanes) {}

  /// Without lanes it keeps its timing, and works out no distance.
  void keep_lanes(bool kept) { has_lanes_ = kept; }

  sim::Input<Step> in{*this};
  sim::Input<PlaneSteps> planes{*this, "planes"};
  sim::Output<Distances> out{*this};

 private:
  sim::Activity tick() override;
  void add_probes(sim::ProbeList& probes) const override { sim::add_field_probes(probes, out); }

  sim::Pipeline<Distances> pipeline_{out, 1};
  ItemLanes<Distances> lanes_;
  bool has_lanes_ = true;
  Lanes registers_{};  ///< The latest item's lanes.
  sim::Activity output_stall_ = add_stall(sim::kOutputStall);
};

}  // namespace cubesim::cube4
