#include "cube3/cfb.hpp"

#include "cube3/probes.hpp"
#include "memory/external.hpp"

namespace cubesim::cube3 {

int beams_after_cfb(const sim::Settings& settings) {
  return settings.own_latency("fast_bus").value_or(kBusLatency) + 1 +
         sim::channel_depth(settings, "fast_bus", sim::Link::kCrossing);
}

Cfb::Cfb(const sc_core::sc_module_name& name, sim::Clock& clock, int pipelines,
         const memory::Settings& settings)
    : Stage(name, clock, kCfbLatency),
      pipelines_(pipelines),
      memory_(settings.mapping, {pipelines, settings.block}),
      external_(settings.external) {
  serving_ = add_stall(sim::kConflictStall);
}

void Cfb::start(const Pass& pass) {
  frame_ = &pass.view.frame;
  voxels_ =
      pass.has_voxels() && external_ == nullptr ? std::make_unique<VoxelStore>(pass) : nullptr;
  if (!voxels_ && external_ == nullptr) return;
  // The bus passes a sheared beam on without copying it, so it must last until the buffers have it.
  const int beams = pipeline_.in_flight() + beams_after_cfb(clock().simulation().settings());
  lanes_ = sim::LaneRing<Voxel>(beams, 1, std::min(pipelines_, pass.columns()));
}

memory::Address Cfb::address(const BeamRequest& request, int lane) const {
  return frame_->address(request.columns.begin + lane, request.row, request.slice);
}

int Cfb::service_cycles(const BeamRequest& request) {
  const memory::Row row{address(request, 0), frame_->axes.x, request.columns.size()};
  return settling() ? memory_.cycles_for(row) : memory_.read(row);
}

bool Cfb::process(const BeamRequest& request, Beam& beam) {
  if (!voxels_) {
    Voxel* lanes = external_ != nullptr ? lanes_.next() : nullptr;
    if (lanes != nullptr)
      std::copy_n(static_cast<const Voxel*>(external_->take()), request.columns.size(), lanes);
    beam = {request, lanes};
    return true;
  }
  beam = voxels_->read(request, lanes_.next());
  voxels_->prefetch(request);
  return true;
}

void Cfb::add_probes(sim::ProbeList& probes) const {
  for (int axis = 0; axis < 3; ++axis) {
    probes.add_field(out, {"xyz"[axis], '_', 'o'}, 16,
                     [this, axis](const Beam& beam) { return address(beam.request, 0)[axis]; });
  }
  probes.add_field(out, "slice_o", 16, [](const Beam& beam) { return beam.request.slice; });
  probes.add_field(out, "column_o", 16,
                   [](const Beam& beam) { return beam.request.columns.begin; });
  probes.add_field(out, "ends_plane_o", 1,
                   [](const Beam& beam) { return beam.request.ends_plane; });
  probes.add_field(out, "count_o", 16,
                   [](const Beam& beam) { return beam.request.columns.size(); });
  probes.add("conflicts", 48, [this] { return memory_.conflicts(); });
  probes.add_lanes(out, "module", 16, [this](const Beam& beam, int lane) {
    return lane < beam.request.columns.size()
               ? memory_.mapping().module(address(beam.request, lane))
               : 0;
  });
  probes.add_lanes(out, "voxel_o", 16, [](const Beam& beam, int lane) {
    return lane_of(beam.voxels, {0, beam.request.columns.size()}, lane);
  });
}

}  // namespace cubesim::cube3
