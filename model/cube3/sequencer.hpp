// The sequencer walks the Y template. For each projection ray plane it asks for the beams that
// lie in the volume, front to back, in parts of up to p voxels.
//
// One request a cycle. A plane that misses the volume takes one cycle and no request.
#pragma once

#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"
#include "sim/channel.hpp"
#include "sim/unit.hpp"

namespace cubesim::cube3 {

class Sequencer final : public sim::Unit {
 public:
  Sequencer(const sc_core::sc_module_name& name, sim::Clock& clock, int pipelines);
  void start(const Pass& pass);

  sim::Output<BeamRequest> out{*this};

 private:
  friend class FastForward;
  sim::Activity tick() override;
  void reset() override {
    pass_ = nullptr;
    column_ = 0;
  }
  void add_probes(sim::ProbeList& probes) const override;
  void enter_plane(int plane);

  int pipelines_;
  const Pass* pass_ = nullptr;
  int plane_ = 0;
  Span slices_;  ///< Of this plane, still to do.
  int column_ = 0;
  BeamRequest request_{};
  sim::Activity output_stall_ = add_stall(sim::kOutputStall);
};

}  // namespace cubesim::cube3
