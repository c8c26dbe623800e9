// Cube-3's sequencer and frame buffer, feeding a unit of your own: testbench MAPPING
#include <iostream>

#include "cube3/cfb.hpp"
#include "cube3/sequencer.hpp"
#include "scene/builtin_volumes.hpp"
#include "sim/simulation.hpp"

namespace {

using namespace cubesim;

/// Takes a beam a cycle, and ends the run at the last voxel.
class VoxelCounter final : public sim::Unit {
 public:
  VoxelCounter(const sc_core::sc_module_name& name, sim::Clock& clock, std::size_t voxels)
      : Unit(name, clock, sim::Role::kHost), left_(voxels) {}

  sim::Input<cube3::Beam> in{*this};

 private:
  sim::Activity tick() override {
    const cube3::Beam* beam = in.peek();
    if (!in.accept(true)) return sim::Activity::kIdle;
    left_ -= beam->request.columns.size();
    if (left_ == 0) clock().simulation().finish();
    return sim::Activity::kBusy;
  }

  std::size_t left_;
};

}  // namespace

int sc_main(int argc, char* argv[]) {
  constexpr int kPipelines = 8;
  const Volume volume = make_builtin_volume("builtin:phantom:16");
  SceneSettings scene_settings;
  scene_settings.view.azimuth = 90;
  const Scene scene(volume, scene_settings);
  const cube3::Settings machine;
  const cube3::Pass pass(scene, cube3::plan_view(scene, std::nullopt).front(), machine);

  const RunContext context;
  sim::Settings settings;
  settings.pipelines = kPipelines;
  sim::Simulation simulation("testbench", settings, context);
  memory::Settings memory;
  if (argc > 1) memory.mapping = argv[1];
  cube3::Sequencer sequencer("sequencer", simulation.clock(), kPipelines);
  cube3::Cfb cfb("cfb", simulation.clock(), kPipelines, memory);
  VoxelCounter counter("counter", simulation.clock(), volume.voxels.size());
  const sim::Channel<cube3::BeamRequest> requests(sequencer.out, cfb.in);
  const sim::Channel<cube3::Beam> beams(cfb.out, counter.in);

  sequencer.start(pass);
  cfb.start(pass);
  simulation.run();
  std::cout << simulation.cycles() << " cycles, " << cfb.counts().conflicts << " conflicts\n";
  return 0;
}
