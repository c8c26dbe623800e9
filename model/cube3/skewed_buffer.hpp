// The 2-D skewed buffers, of p modules each. One fills with a projection ray plane, a partial beam
// a cycle, while two are read side by side, a partial ray a cycle. Any others hold planes that
// wait.
//
// A read brings the next discrete ray of both planes; the one before it is still in registers.
// Each buffer keeps every p-th beam a second time, so that a read can bring the slice behind its
// last lane too. The result is on the output kBufferLatency cycles later.
#pragma once

#include <memory>

#include "cube3/datapath/items.hpp"
#include "cube3/datapath/ray_planes.hpp"
#include "cube3/host/pass.hpp"
#include "memory/banked_memory.hpp"
#include "sim/stage.hpp"

namespace cubesim::cube3 {

inline constexpr sim::Stall kFillStall{"fill", sim::Blame::kOthers,
                                       "Cycles with no ray to read while a plane was coming in."};

class SkewedBuffer final : public sim::Unit {
 public:
  SkewedBuffer(const sc_core::sc_module_name& name, sim::Clock& clock, const std::string& mapping,
               memory::MappingShape shape, int buffers = kSkewedBuffers);
  void start(const Pass& pass);

  [[nodiscard]] memory::AccessCounts counts() const { return memory_.counts(); }

  sim::Input<AlignedBeam> in{*this};
  sim::Output<Neighbourhood> out{*this};

 private:
  friend class FastForward;
  sim::Activity tick() override;
  void reset() override {
    pass_ = nullptr;
    plane_open_ = false;
  }
  sim::Activity write_port(bool has_room);
  sim::Activity read_port(bool has_planes);
  void finish_plane();
  void next_partial_ray();
  int read_cycles();
  /// For whole rays that are left out.
  void count_reads(int rays);
  void add_probes(sim::ProbeList& probes) const override;

  int pipelines_;
  int buffers_;
  memory::BankedMemory memory_;
  sim::Pipeline<Neighbourhood> pipeline_{out, kBufferLatency};
  sim::ServiceTimer write_timer_{*this};
  sim::ServiceTimer read_timer_{*this};

  const Pass* pass_ = nullptr;
  std::unique_ptr<RayPlanes> planes_;  ///< Null without voxels.
  int planes_written_ = 0;
  bool plane_open_ = false;
  // Each port rests while the units on its side skip repeats.
  sim::Cycle writes_from_ = 0;
  sim::Cycle reads_from_ = 0;
  PartialRay next_{};  ///< Its scanline is also the number of scanlines read.

  sim::Activity output_stall_ = add_stall(sim::kOutputStall);
  sim::Activity conflict_stall_ = add_stall(sim::kConflictStall);
  sim::Activity fill_stall_ = add_stall(kFillStall);
};

}  // namespace cubesim::cube3
