#include "cube4/renderer/machine.hpp"

namespace cubesim::cube4::renderer {

using memory::RowItem;

Machine::Machine(const sc_core::sc_module_name& name, sim::Simulation& simulation,
                 const memory::Settings& memory, int voxel_bytes,
                 memory::GateFor<RowItem>::Describe read)
    : sc_module(name),
      lanes_(simulation.settings().pipelines.value_or(1)),
      sequencer_("sequencer", simulation.clock()),
      controller_("controller", simulation.clock(), memory, voxel_bytes,
                  memory::layout_named(memory.layout).grain),
      fetch_(controller_.grain() > 1 ? std::make_unique<Fetch>("fetch", simulation.clock())
                                     : nullptr),
      slice_buffer_("slice_buffer", simulation.clock(), lanes_),
      interpolator_("interpolator", simulation.clock()),
      shader_("shader", simulation.clock()),
      cut_setup_("cut_setup", simulation.clock(), lanes_, 1),
      cut_scanner_("cut_scanner", simulation.clock(), lanes_),
      cut_distance_("cut_distance", simulation.clock(), lanes_),
      cut_filter_("cut_filter", simulation.clock()),
      compositor_("compositor", simulation.clock()) {
  controller_.add_port<RowItem>("render", std::move(read));
  channels_.connect<RowItem>("sequencer.out", sequencer_, controller_, "render");
  if (fetch_) {
    channels_.connect<RowItem>("controller.render_done", controller_, *fetch_);
    channels_.connect<RowItem>("fetch.out", *fetch_, slice_buffer_);
  } else {
    channels_.connect<RowItem>("controller.render_done", controller_, slice_buffer_);
  }
  channels_.connect<Window>("slice_buffer.out", slice_buffer_, interpolator_);
  channels_.connect<Samples>("interpolator.out", interpolator_, shader_);
  channels_.connect<Colours>("shader.out", shader_, cut_filter_);
  channels_.connect<ScanBox>("cut_setup.out", cut_setup_, cut_scanner_);
  channels_.connect<PlaneSteps>("cut_setup.planes", cut_setup_, cut_distance_, "planes");
  channels_.connect<Step>("cut_scanner.out", cut_scanner_, cut_distance_);
  channels_.connect<Distances>("cut_distance.out", cut_distance_, cut_filter_, "distances");
  channels_.connect<Colours>("cut_filter.out", cut_filter_, compositor_);
}

void Machine::start(const Pass& pass, const Strip& section, Rows& rays) {
  const int used = std::min(lanes_, pass.columns());
  const memory::RowWalk walk = pass.walk(section, lanes_);
  sequencer_.start(walk.in_cubes(controller_.grain()));
  if (fetch_) fetch_->start(pass, walk);
  slice_buffer_.start(pass, section);
  interpolator_.start(pass, used);
  shader_.start(pass, used);
  cut_setup_.start([&pass, section, slice = 0](TriangleSetup& setup) mutable {
    if (pass.cuts() == 0 || slice == pass.slices()) return false;
    setup = pass.section_cut_planes(slice++, section);
    return true;
  });
  cut_distance_.keep_lanes(pass.has_voxels());
  cut_filter_.start(pass, used);
  compositor_.start(pass, section, lanes_, rays);
}

}  // namespace cubesim::cube4::renderer
