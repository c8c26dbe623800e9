// The slice buffers and beam queues, which hold each voxel until its last use, so that the memory
// gives it once. A sample's gradient needs the slice ahead, so samples follow the voxels by a
// slice, a beam and a partial beam. After the volume's last voxel the buffers empty themselves.
//
// A partial beam in and one out in each cycle, with a latency of kSliceBufferLatency.
#pragma once

#include <memory>

#include "cube4/renderer/constants.hpp"
#include "cube4/renderer/datapath/slice_store.hpp"
#include "memory/external.hpp"
#include "memory/row_walk.hpp"
#include "sim/pipeline.hpp"

namespace cubesim::cube4::renderer {

class SliceBuffer final : public sim::Unit {
 public:
  SliceBuffer(const sc_core::sc_module_name& name, sim::Clock& clock, int lanes,
              memory::External* external = nullptr)
      : Unit(name, clock), lanes_(lanes), external_(external) {}
  void start(const Pass& pass) { start(pass, pass.whole()); }
  void start(const Pass& pass, const Strip& section);

  sim::Input<memory::RowItem> in{*this};
  sim::Output<Window> out{*this};

 private:
  sim::Activity tick() override;
  void reset() override { size_.z = voxels_.slice = samples_.slice = 0; }
  void add_probes(sim::ProbeList& probes) const override;
  void step(Beam& beam) const;

  int lanes_;
  memory::External* external_;
  glm::ivec3 size_{0};
  Strip section_{};
  std::unique_ptr<SliceStore> store_;  ///< Null without voxels.
  Beam voxels_{};                      ///< The next to come in,
  Beam samples_{};                     ///< and to go out.
  int to_fill_ = 0;
  sim::Pipeline<Window> pipeline_{out, kSliceBufferLatency};
  sim::Activity output_stall_ = add_stall(sim::kOutputStall);
};

}  // namespace cubesim::cube4::renderer
