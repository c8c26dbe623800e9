#include "cube3/trilin.hpp"

#include "cube3/datapath/interpolate.hpp"
#include "cube3/probes.hpp"

namespace cubesim::cube3 {

Trilin::Trilin(const sc_core::sc_module_name& name, sim::Clock& clock, int pipelines)
    : Stage(name, clock, kTrilinLatency), pipelines_(pipelines) {}

void Trilin::start(const Pass& pass) {
  const int lanes = std::min(pipelines_, pass.slices());
  lanes_ = sim::LaneRing<Voxel>(pipeline_.in_flight(), 1, lanes);
  exact_.reset();
  if (pass.interpolation == Interpolation::kExact && pass.has_voxels()) exact_.emplace(pass, lanes);
}

bool Trilin::process(const Neighbourhood& voxels, Samples& samples) {
  interpolate(exact_ ? exact_->around(voxels) : voxels, lanes_.next(), samples);
  return true;
}

void Trilin::add_probes(sim::ProbeList& probes) const {
  add_ray_probes(probes, out);
  probes.add_lanes(out, "sample_o", 16, [](const Samples& samples, int lane) {
    return lane_of(samples.density, samples.live, lane);
  });
}

}  // namespace cubesim::cube3
