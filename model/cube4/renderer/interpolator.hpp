// The interpolation and gradient units: for each lane, the density and the gradient where its ray
// crosses the slice.
//
// A partial beam a cycle, with a latency of kInterpolatorLatency.
#pragma once

#include "cube4/renderer/constants.hpp"
#include "cube4/renderer/datapath/beam_stages.hpp"
#include "cube4/renderer/probes.hpp"
#include "sim/stage.hpp"

namespace cubesim::cube4::renderer {

class Interpolator final : public sim::Stage<Interpolator, Window, Samples> {
 public:
  Interpolator(const sc_core::sc_module_name& name, sim::Clock& clock)
      : Stage(name, clock, kInterpolatorLatency) {}

  void start(const Pass& pass, int lanes) {
    pass_ = pass.has_voxels() ? &pass : nullptr;
    lanes_ = {pipeline_.in_flight(), LayerRows::kRows, lanes};
  }

 private:
  friend Stage;
  bool process(const Window& window, Samples& samples) {
    if (pass_ == nullptr) return pass_on(window.at, samples);
    samples.first = lanes_.next();
    samples.stride = lanes_.stride();
    interpolate(*pass_, window, samples);
    return true;
  }
  void add_probes(sim::ProbeList& probes) const override {
    add_beam_probes(probes, out);
    for (int row = 0; row < LayerRows::kRowsALayer; ++row) {
      probes.add_lanes(
          out, kSamplePorts[row], kValueBits, [this, row](const Samples& samples, int lane) {
            return pass_ != nullptr ? shown_value(*pass_, samples, row, lane) : std::uint16_t{0};
          });
    }
    probes.add_lanes(out, "shown_o", 1, [this](const Samples& samples, int lane) {
      return pass_ != nullptr && is_shown(*pass_, samples, lane);
    });
  }

  const Pass* pass_ = nullptr;
  sim::LaneRing<std::uint16_t> lanes_;
};

}  // namespace cubesim::cube4::renderer
