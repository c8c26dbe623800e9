// The cubic frame buffer: the volume in p memory modules, each of which gives a voxel a cycle.
//
// A partial beam takes as many cycles as its busiest module has voxels to give: one, with the
// skewed mapping. It is on the output kCfbLatency cycles after the last of them.
#pragma once

#include <memory>

#include "cube3/datapath/items.hpp"
#include "cube3/datapath/voxel_store.hpp"
#include "cube3/host/pass.hpp"
#include "memory/banked_memory.hpp"
#include "memory/settings.hpp"
#include "sim/stage.hpp"

namespace cubesim::cube3 {

/// The most beams that are in the Fast Bus and the channel after it.
int beams_after_cfb(const sim::Settings& settings);

class Cfb final : public sim::Stage<Cfb, BeamRequest, Beam> {
 public:
  Cfb(const sc_core::sc_module_name& name, sim::Clock& clock, int pipelines,
      const memory::Settings& settings);
  void start(const Pass& pass);

  [[nodiscard]] memory::AccessCounts counts() const { return memory_.counts(); }

 private:
  friend Stage;
  friend class FastForward;
  int service_cycles(const BeamRequest& request);
  bool process(const BeamRequest& request, Beam& beam);
  void add_probes(sim::ProbeList& probes) const override;
  [[nodiscard]] memory::Address address(const BeamRequest& request, int lane) const;

  int pipelines_;
  memory::BankedMemory memory_;
  memory::External* external_;
  const Frame* frame_ = nullptr;
  std::unique_ptr<VoxelStore> voxels_;  ///< Null without voxels of its own.
  sim::LaneRing<Voxel> lanes_;
};

}  // namespace cubesim::cube3
