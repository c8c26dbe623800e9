#include "cube4/renderer/machine.hpp"

namespace cubesim::cube4::renderer {

using memory::RowItem;

template <class Model, class... Arguments>
sim::Unit& Machine::add(const Substitution& substitution, const char* name, Model*& model,
                        Arguments... arguments) {
  if (auto substitute = sim::substitute(substitution, name, socket_))
    return parts_.add(std::move(substitute));
  model = &parts_.add(std::make_unique<Model>(name, socket_.clock, arguments...));
  return *model;
}

// Of equally busy units the first is the bottleneck, so the controller always comes before the
// datapath.
Machine::Machine(const sc_core::sc_module_name& name, sim::Simulation& simulation,
                 const memory::Settings& memory, int voxel_bytes,
                 memory::GateFor<RowItem>::Describe read, const Substitution& substitution)
    : sc_module(name),
      lanes_(simulation.settings().pipelines.value_or(1)),
      socket_{simulation.clock()} {
  sim::Unit* sequencer = substitution.whole ? nullptr : &add(substitution, "sequencer", sequencer_);
  controller_ = &parts_.add(std::make_unique<memory::Controller>(
      "controller", socket_.clock, memory, voxel_bytes, memory::layout_named(memory.layout).grain));
  controller_->add_port<RowItem>("render", std::move(read));
  sequencer == nullptr ? assemble_whole(substitution) : assemble_units(substitution, *sequencer);
}

void Machine::add_cut_setup() {
  cut_setup_ = &parts_.add(std::make_unique<Setup>("cut_setup", socket_.clock, lanes_, 1));
}

void Machine::assemble_whole(const Substitution& substitution) {
  sim::Unit& whole = parts_.add(substitution.make(kWholeRenderer, socket_));
  add_cut_setup();
  parts_.connect<RowItem>("sequencer.out", whole, *controller_, "render");
  parts_.connect<RowItem>("controller.render_done", *controller_, whole);
  parts_.connect<ScanBox>("cut_setup.out", *cut_setup_, whole, "box");
  parts_.connect<PlaneSteps>("cut_setup.planes", *cut_setup_, whole, "planes");
}

void Machine::assemble_units(const Substitution& substitution, sim::Unit& sequencer) {
  sim::Unit* fetch = controller_->grain() > 1 ? &add(substitution, "fetch", fetch_) : nullptr;
  sim::Unit& slice_buffer =
      add(substitution, "slice_buffer", slice_buffer_, lanes_, controller_->external());
  sim::Unit& interpolator = add(substitution, "interpolator", interpolator_);
  sim::Unit& shader = add(substitution, "shader", shader_);
  add_cut_setup();
  sim::Unit& cut_scanner = add(substitution, "cut_scanner", cut_scanner_, lanes_);
  sim::Unit& cut_distance = add(substitution, "cut_distance", cut_distance_, lanes_);
  sim::Unit& cut_filter = add(substitution, "cut_filter", cut_filter_);
  sim::Unit& compositor = add(substitution, "compositor", compositor_);

  parts_.connect<RowItem>("sequencer.out", sequencer, *controller_, "render");
  parts_.connect<RowItem>("controller.render_done", *controller_,
                          fetch != nullptr ? *fetch : slice_buffer);
  if (fetch != nullptr) parts_.connect<RowItem>("fetch.out", *fetch, slice_buffer);
  parts_.connect<Window>("slice_buffer.out", slice_buffer, interpolator);
  parts_.connect<Samples>("interpolator.out", interpolator, shader);
  parts_.connect<Colours>("shader.out", shader, cut_filter);
  parts_.connect<ScanBox>("cut_setup.out", *cut_setup_, cut_scanner);
  parts_.connect<PlaneSteps>("cut_setup.planes", *cut_setup_, cut_distance, "planes");
  parts_.connect<Step>("cut_scanner.out", cut_scanner, cut_distance);
  parts_.connect<Distances>("cut_distance.out", cut_distance, cut_filter, "distances");
  parts_.connect<Colours>("cut_filter.out", cut_filter, compositor);
}

void Machine::start(const Pass& pass, const Strip& section, Rows& rays) {
  const int used = std::min(lanes_, pass.columns());
  const memory::RowWalk walk = pass.walk(section, lanes_);
  if (sequencer_ != nullptr) sequencer_->start(walk.in_cubes(controller_->grain()));
  if (fetch_ != nullptr) fetch_->start(pass, walk);
  if (slice_buffer_ != nullptr) slice_buffer_->start(pass, section);
  if (interpolator_ != nullptr) interpolator_->start(pass, used);
  if (shader_ != nullptr) shader_->start(pass, used);
  cut_setup_->start([&pass, section, slice = 0](TriangleSetup& setup) mutable {
    if (pass.cuts() == 0 || slice == pass.slices()) return false;
    setup = pass.section_cut_planes(slice++, section);
    return true;
  });
  if (cut_distance_ != nullptr) cut_distance_->keep_lanes(pass.has_voxels());
  if (cut_filter_ != nullptr) cut_filter_->start(pass, used);
  if (compositor_ != nullptr) compositor_->start(pass, section, lanes_, rays);
  socket_.done = false;
  socket_.share_done = 0;
  for (const auto& start_job : socket_.job_starts) start_job(pass, section);
}

void Machine::end_frame(Rows& rays) {
  for (const auto& end : socket_.frame_ends) end(rays);
}

}  // namespace cubesim::cube4::renderer
