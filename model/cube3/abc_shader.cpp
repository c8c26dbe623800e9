#include "cube3/abc_shader.hpp"

#include "cube3/datapath/shade.hpp"
#include "cube3/probes.hpp"

namespace cubesim::cube3 {

AbcShader::AbcShader(const sc_core::sc_module_name& name, sim::Clock& clock, int pipelines)
    : Stage(name, clock, kShaderLatency), pipelines_(pipelines) {}

void AbcShader::start(const Pass& pass) {
  tables_ = &pass.shading;
  planes_ = pass.has_voxels() ? std::make_unique<AbcPlanes>(pass) : nullptr;
  lanes_ = sim::LaneRing<Voxel>(pipeline_.in_flight(), 4, std::min(pipelines_, pass.slices()));
}

bool AbcShader::process(const Samples& samples, Leaves& leaves) {
  if (!planes_) {
    leaves.live = {};
    return completed_by(samples.at, leaves.at);
  }
  RayBundle bundle;
  if (!planes_->add(samples, bundle)) return false;
  shade(*tables_, bundle, lanes_.next(), lanes_.stride(), leaves);
  return true;
}

void AbcShader::add_probes(sim::ProbeList& probes) const {
  add_ray_probes(probes, out);
  for (std::size_t channel = 0; channel < kChannelPorts.size(); ++channel) {
    probes.add_lanes(out, std::string(kChannelPorts[channel]) + "_o", 16,
                     [channel](const Leaves& leaves, int lane) {
                       return lane_of(leaves.rgba[channel], leaves.live, lane);
                     });
  }
}

}  // namespace cubesim::cube3
