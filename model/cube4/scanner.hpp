// The box scanner. It walks a triangle's box in raster order and says which way it moved, so that
// the distance units can follow. The box stays on the input until its last beam.
//
// A beam of p voxels a cycle, with a latency of 1.
#pragma once

#include "cube4/fields.hpp"
#include "sim/pipeline.hpp"

namespace cubesim::cube4 {

class Scanner final : public sim::Unit {
 public:
  Scanner(const sc_core::sc_module_name& name, sim::Clock& clock, int lanes)
      : Unit(name, clock), lanes_(lanes) {}

  sim::Input<ScanBox> in{*this};
  sim::Output<Step> out{*this};

 private:
  sim::Activity tick() override;
  void add_probes(sim::ProbeList& probes) const override { sim::add_field_probes(probes, out); }
  void reset() override { in_box_ = false; }
  void find_step(const ScanBox& box, Step& step) const;

  int lanes_;
  bool in_box_ = false;
  int x_ = 0;
  int y_ = 0;
  int z_ = 0;
  sim::Pipeline<Step> pipeline_{out, 1};
  sim::Activity output_stall_ = add_stall(sim::kOutputStall);
};

}  // namespace cubesim::cube4
