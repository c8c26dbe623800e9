// Turns the distance units' outputs into a factor on each sample's opacity, and lays the mesh's
// sample over the scan's. Without cut planes it takes no distances.
//
// A partial beam a cycle, with a latency of kCutFilterLatency.
#pragma once

#include "cube4/renderer/constants.hpp"
#include "cube4/renderer/datapath/beam_stages.hpp"
#include "cube4/renderer/probes.hpp"
#include "sim/pipeline.hpp"

namespace cubesim::cube4::renderer {

class CutFilter final : public sim::Unit {
 public:
  CutFilter(const sc_core::sc_module_name& name, sim::Clock& clock) : Unit(name, clock) {}

  void start(const Pass& pass, int lanes) {
    pass_ = pass.has_voxels() ? &pass : nullptr;
    has_cuts_ = pass.cuts() > 0;
    lanes_ = {pipeline_.in_flight(), LayerRows::kRowsALayer, lanes};
    visibility_ = Rows(1, lanes);
  }

  sim::Input<Colours> in{*this};
  sim::Input<Distances> distances{*this, "distances"};
  sim::Output<Colours> out{*this};

 private:
  sim::Activity tick() override {
    const bool moves = pipeline_.offer();
    const Colours* colours = in.peek();
    const Distances* measured = distances.peek();
    const bool taken = in.accept(moves && (measured != nullptr || !has_cuts_));
    distances.accept(taken);
    if (!moves || settling()) return output_stall_;
    if (taken && pass_ == nullptr) {
      pass_on(colours->at, pipeline_.entry());
    } else if (taken) {
      Colours& mixed = pipeline_.entry();
      mixed.first = lanes_.next();
      mixed.stride = lanes_.stride();
      cut_and_mix(*pass_, *colours, has_cuts_ ? measured->lanes : Lanes{}, visibility_[0], mixed);
    }
    pipeline_.shift(taken);
    return taken ? sim::Activity::kBusy : sim::Activity::kIdle;
  }
  void add_probes(sim::ProbeList& probes) const override {
    add_row_probes(probes, out, kChannelPorts);
  }

  const Pass* pass_ = nullptr;
  bool has_cuts_ = false;
  sim::Pipeline<Colours> pipeline_{out, kCutFilterLatency};
  sim::LaneRing<std::uint16_t> lanes_;
  Rows visibility_;
  sim::Activity output_stall_ = add_stall(sim::kOutputStall);
};

}  // namespace cubesim::cube4::renderer
