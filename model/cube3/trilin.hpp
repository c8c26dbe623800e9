// The TRILIN units: p sheared trilinear interpolators side by side.
//
// A partial ray a cycle, with a latency of kTrilinLatency.
#pragma once

#include <optional>

#include "cube3/datapath/exact_neighbours.hpp"
#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"
#include "sim/stage.hpp"

namespace cubesim::cube3 {

class Trilin final : public sim::Stage<Trilin, Neighbourhood, Samples> {
 public:
  Trilin(const sc_core::sc_module_name& name, sim::Clock& clock, int pipelines);
  void start(const Pass& pass);

 private:
  friend Stage;
  bool process(const Neighbourhood& voxels, Samples& samples);
  void add_probes(sim::ProbeList& probes) const override;

  int pipelines_;
  sim::LaneRing<Voxel> lanes_;
  std::optional<ExactNeighbours> exact_;
};

}  // namespace cubesim::cube3
