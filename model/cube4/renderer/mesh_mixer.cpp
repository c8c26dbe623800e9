#include "cube4/renderer/mesh_mixer.hpp"

namespace cubesim::cube4::renderer {

using memory::RowItem;

MeshMixer::MeshMixer(const sc_core::sc_module_name& name, sim::Simulation& simulation,
                     const MachineSettings& settings, memory::Controller& controller,
                     memory::SecondPort* second_port)
    : sc_module(name),
      mesh_(*settings.mesh),
      second_port_(second_port),
      size_(settings.series.size),
      lanes_(settings.sim.pipelines.value_or(1)),
      grain_(controller.grain()),
      copier_("copier", simulation.clock()),
      voxelizer_("voxelizer", simulation,
                 {mesh_.settings(), settings.sim, settings.memory, mesh_.filter()}, none_,
                 &controller) {
  controller.add_port<RowItem>("copy_read", [this](const RowItem& item) {
    return memory::read_through(second_port_, item.row, item.last);
  });
  controller.add_port<RowItem>("copy_write", [this](const RowItem& item) {
    return memory::Access{item.row, true, mixed_.buffer, item.last};
  });
  channels_.connect<RowItem>("copier.out", copier_, controller, "copy_read");
  channels_.connect<RowItem>("controller.copy_read_done", controller, controller, "copy_write");
  channels_.connect<RowItem>("controller.copy_write_done", controller, copier_);
}

void MeshMixer::begin(int frame, int copy) {
  copy_ = copy;
  mixed_ = {frame, memory::SecondPort::kBuffers + copy, false};
  stage_ = Stage::kAwaitingStep;
  if (second_port_ != nullptr) second_port_->ask();
}

void MeshMixer::advance() {
  const bool streamed = second_port_ != nullptr;
  if (stage_ == Stage::kAwaitingStep && (!streamed || second_port_->step())) {
    if (streamed) mixed_.frame = second_port_->step().value_or(0);
    const VoxelBox stale = streamed ? VoxelBox{glm::ivec3(0), size_} : meshed_[copy_];
    if (!stale.empty())
      copier_.copy(memory::RowWalk(stale.low, stale.high, lanes_).in_cubes(grain_));
    stage_ = Stage::kCopying;
  }
  if (stage_ == Stage::kCopying && copier_.done()) {
    mixed_.torn = streamed && second_port_->release();
    voxelizer_.start(mesh_.begin(mixed_.frame), mixed_.buffer);
    meshed_[copy_] = mesh_.box();
    stage_ = Stage::kVoxelizing;
  }
  if (stage_ == Stage::kVoxelizing && voxelizer_.done()) stage_ = Stage::kReady;
}

MeshMixer::Mixed MeshMixer::take() {
  stage_ = Stage::kIdle;
  return mixed_;
}

}  // namespace cubesim::cube4::renderer
