// The ABC shading units. They keep three planes of samples, estimate each sample's gradient from
// its neighbours, look up its colour and opacity, and light it.
//
// A partial ray a cycle, with a latency of kShaderLatency. What comes out is the ray that the
// new one completes the neighbourhood of: kShaderRayLag to the left and kShaderScanlineLag up.
#pragma once

#include <memory>

#include "cube3/datapath/abc_planes.hpp"
#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"
#include "sim/stage.hpp"

namespace cubesim::cube3 {

class AbcShader final : public sim::Stage<AbcShader, Samples, Leaves> {
 public:
  AbcShader(const sc_core::sc_module_name& name, sim::Clock& clock, int pipelines);
  void start(const Pass& pass);

 private:
  friend Stage;
  bool process(const Samples& samples, Leaves& leaves);
  void add_probes(sim::ProbeList& probes) const override;

  int pipelines_;
  const ShadingTables* tables_ = nullptr;
  std::unique_ptr<AbcPlanes> planes_;  ///< Null without voxels.
  sim::LaneRing<Voxel> lanes_;
};

}  // namespace cubesim::cube3
