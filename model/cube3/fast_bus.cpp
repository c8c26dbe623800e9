#include "cube3/fast_bus.hpp"

#include "cube3/datapath/align.hpp"
#include "cube3/probes.hpp"

namespace cubesim::cube3 {

FastBus::FastBus(const sc_core::sc_module_name& name, sim::Clock& clock, int pipelines,
                 int cycles_per_beam)
    : Stage(name, clock, kBusLatency), pipelines_(pipelines), cycles_per_beam_(cycles_per_beam) {}

void FastBus::start(const Pass& pass) {
  pass_ = &pass;
  lanes_ = sim::LaneRing<Voxel>(pipeline_.in_flight(), 1, std::min(pipelines_, pass.columns()));
}

bool FastBus::process(const Beam& beam, AlignedBeam& aligned) {
  aligned = align(*pass_, beam, lanes_.next());
  return true;
}

void FastBus::add_probes(sim::ProbeList& probes) const {
  probes.add_field(out, "slice_o", 16, [](const AlignedBeam& beam) { return beam.slice; });
  probes.add_field(out, "ray_o", 16, [](const AlignedBeam& beam) { return beam.rays.begin; });
  probes.add_field(out, "count_o", 16, [](const AlignedBeam& beam) { return beam.rays.size(); });
  probes.add_field(out, "ends_plane_o", 1, [](const AlignedBeam& beam) { return beam.ends_plane; });
  probes.add_lanes(out, "voxel_o", 16, [](const AlignedBeam& beam, int lane) {
    return lane_of(beam.voxels, {0, beam.rays.size()}, lane);
  });
}

}  // namespace cubesim::cube3
