#include "cube3/sequencer.hpp"

namespace cubesim::cube3 {

Sequencer::Sequencer(const sc_core::sc_module_name& name, sim::Clock& clock, int pipelines)
    : Unit(name, clock, sim::Role::kControl), pipelines_(pipelines) {}

void Sequencer::start(const Pass& pass) {
  pass_ = &pass;
  enter_plane(1);
}

void Sequencer::enter_plane(int plane) {
  plane_ = plane;
  if (plane > pass_->scanlines()) {
    pass_ = nullptr;
  } else {
    slices_ = pass_->y.inside(plane);
  }
}

sim::Activity Sequencer::tick() {
  if (pass_ == nullptr || slices_.empty()) {
    out.offer(nullptr);
    if (pass_ == nullptr || settling()) return sim::Activity::kIdle;
    enter_plane(plane_ + 1);
    stay_awake();
    return sim::Activity::kBusy;
  }

  const Span columns{column_, std::min(column_ + pipelines_, pass_->columns())};
  const bool ends_beam = columns.end == pass_->columns();
  request_ = {plane_, slices_.begin, pass_->y.voxel(plane_, slices_.begin), columns,
              ends_beam && slices_.size() == 1};
  if (!out.offer(&request_) || settling()) return output_stall_;

  column_ = ends_beam ? 0 : columns.end;
  if (ends_beam) ++slices_.begin;
  if (request_.ends_plane) enter_plane(plane_ + 1);
  return sim::Activity::kBusy;
}

void Sequencer::add_probes(sim::ProbeList& probes) const {
  probes.add_field(out, "plane_o", 16, [](const BeamRequest& beam) { return beam.plane; });
  probes.add_field(out, "slice_o", 16, [](const BeamRequest& beam) { return beam.slice; });
  probes.add_field(out, "row_o", 16, [](const BeamRequest& beam) { return beam.row; });
  probes.add_field(out, "column_o", 16, [](const BeamRequest& beam) { return beam.columns.begin; });
  probes.add_field(out, "count_o", 16, [](const BeamRequest& beam) { return beam.columns.size(); });
  probes.add_field(out, "ends_plane_o", 1, [](const BeamRequest& beam) { return beam.ends_plane; });
}

}  // namespace cubesim::cube3
