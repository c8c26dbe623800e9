// Skips the repeats of a Cube-3 that has no voxels. Every cycle count and counter stays the same.
//
// The 2-D buffers part the machine into two halves, which meet only where a plane or a scanline
// ends. In between, the half that fills a plane does the same for beam after beam, and the half
// that reads does the same for ray after ray. Once a half's state repeats, beams or rays are left
// out of the middle of its plane or scanline, and it sleeps for as long as they would have taken.
#pragma once

#include <map>
#include <optional>

#include "cube3/abc_shader.hpp"
#include "cube3/cfb.hpp"
#include "cube3/cone.hpp"
#include "cube3/fast_bus.hpp"
#include "cube3/host_link.hpp"
#include "cube3/sequencer.hpp"
#include "cube3/skewed_buffer.hpp"
#include "cube3/trilin.hpp"
#include "sim/repeats.hpp"

namespace cubesim::cube3 {

/// The model's own units.
struct Units {
  Sequencer* sequencer;
  Cfb* cfb;
  FastBus* bus;
  SkewedBuffer* buffers;
  Trilin* trilin;
  AbcShader* shader;
  Cone* cone;
  HostLink* host;
};

/// The buffers must be skewed, and there must be no random stalls.
class FastForward {
 public:
  /// The filling half never repeats if it has a memory controller, or a clock of its own.
  FastForward(const Units& units, bool filling_repeats);
  FastForward(const FastForward&) = delete;
  FastForward& operator=(const FastForward&) = delete;

  void start(const Pass& pass);

  [[nodiscard]] sim::Cycle skipped_cycles() const { return skipped_cycles_; }

 private:
  /// Beams with the same kind lie in the same modules.
  using BeamKind = std::pair<std::uint64_t, int>;
  struct LeftOut {
    int slice;
    int beams;
    bool alike;  ///< Its parts take as many cycles as those of the present beam.
  };

  void watch_filling();
  void watch_reading();
  [[nodiscard]] memory::Row part_of_beam(int slice, int column) const;
  LeftOut& kind_of_beam(int slice);
  /// How many beams from the present one on, up to `most`, are like it and like those in flight.
  int alike_beams(int in_flight, int most);
  void leave_out_beams(int beams);

  Units units_;
  sim::Clock& clock_;
  const Pass* pass_ = nullptr;
  int lanes_;
  sim::Repeats filling_;
  sim::Repeats reading_;
  // The beams and rays that it takes to flush out what was in flight before them.
  int beams_to_flush_ = 0;
  int rays_to_flush_ = 0;
  // The beam and the ray at which each half was last looked at.
  std::pair<int, int> beam_{};
  std::pair<int, int> ray_{};
  std::map<BeamKind, LeftOut> kinds_;
  sim::Cycle skipped_cycles_ = 0;
};

}  // namespace cubesim::cube3
