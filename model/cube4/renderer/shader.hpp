// Classification and light, as in Cube-3. The scan and the mesh each have their own tables.
//
// A partial beam a cycle, with a latency of kShaderLatency.
#pragma once

#include "cube4/renderer/constants.hpp"
#include "cube4/renderer/datapath/beam_stages.hpp"
#include "cube4/renderer/probes.hpp"
#include "sim/stage.hpp"

namespace cubesim::cube4::renderer {

class Shader final : public sim::Stage<Shader, Samples, Colours> {
 public:
  Shader(const sc_core::sc_module_name& name, sim::Clock& clock)
      : Stage(name, clock, kShaderLatency) {}

  void start(const Pass& pass, int lanes) {
    pass_ = pass.has_voxels() ? &pass : nullptr;
    lanes_ = {pipeline_.in_flight(), LayerRows::kRows, lanes};
  }

 private:
  friend Stage;
  bool process(const Samples& samples, Colours& colours) {
    if (pass_ == nullptr) return pass_on(samples.at, colours);
    colours.first = lanes_.next();
    colours.stride = lanes_.stride();
    shade(*pass_, samples, colours);
    return true;
  }
  void add_probes(sim::ProbeList& probes) const override {
    add_row_probes(probes, out, kChannelPorts);
  }

  const Pass* pass_ = nullptr;
  sim::LaneRing<std::uint16_t> lanes_;
};

}  // namespace cubesim::cube4::renderer
