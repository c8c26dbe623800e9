// The Fast Bus carries each partial beam from the frame buffer's modules to those of a 2-D
// buffer, shearing or de-fanning it on the way so that discrete rays line up.
//
// It has its own clock, and takes bus.cycles_per_beam of those cycles for each partial beam,
// which is on the output kBusLatency cycles after the last.
#pragma once

#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"
#include "sim/stage.hpp"

namespace cubesim::cube3 {

class FastBus final : public sim::Stage<FastBus, Beam, AlignedBeam> {
 public:
  FastBus(const sc_core::sc_module_name& name, sim::Clock& clock, int pipelines,
          int cycles_per_beam);
  void start(const Pass& pass);

 private:
  friend Stage;
  [[nodiscard]] int service_cycles(const Beam& /*beam*/) const { return cycles_per_beam_; }
  bool process(const Beam& beam, AlignedBeam& aligned);
  void add_probes(sim::ProbeList& probes) const override;

  int pipelines_;
  int cycles_per_beam_;
  const Pass* pass_ = nullptr;
  sim::LaneRing<Voxel> lanes_;
};

}  // namespace cubesim::cube3
