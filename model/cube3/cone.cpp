#include "cube3/cone.hpp"

#include "cube3/probes.hpp"

namespace cubesim::cube3 {

Cone::Cone(const sc_core::sc_module_name& name, sim::Clock& clock) : Stage(name, clock, 1) {}

void Cone::start(const Pass& pass) {
  projector_ = std::make_unique<RayProjector>(pass.scene.projection, pass.slices());
  pipeline_.set_latency(cone_latency(pass.slices()));
}

bool Cone::process(const Leaves& leaves, Pixel& pixel) {
  return projector_->add(leaves, pixel);
}

void add_pixel_probes(sim::ProbeList& probes, const sim::Output<Pixel>& out) {
  probes.add_field(out, "scanline_o", 16, [](const Pixel& pixel) { return pixel.scanline; });
  probes.add_field(out, "ray_o", 16, [](const Pixel& pixel) { return pixel.ray; });
  for (std::size_t channel = 0; channel < kChannelPorts.size(); ++channel) {
    probes.add_field(out, std::string(kChannelPorts[channel]) + "_o", 16,
                     [channel](const Pixel& pixel) { return pixel.rgba[channel]; });
  }
}

}  // namespace cubesim::cube3
