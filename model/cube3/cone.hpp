// The ray projection cone: a folded binary tree that joins a ray's samples into a pixel.
//
// A partial ray a cycle. The pixel is on the output cone_latency() cycles after the ray's last
// part.
#pragma once

#include <memory>

#include "cube3/datapath/items.hpp"
#include "cube3/datapath/project.hpp"
#include "cube3/host/pass.hpp"
#include "sim/stage.hpp"

namespace cubesim::cube3 {

void add_pixel_probes(sim::ProbeList& probes, const sim::Output<Pixel>& out);

class Cone final : public sim::Stage<Cone, Leaves, Pixel> {
 public:
  Cone(const sc_core::sc_module_name& name, sim::Clock& clock);
  void start(const Pass& pass);

 private:
  friend Stage;
  bool process(const Leaves& leaves, Pixel& pixel);
  void add_probes(sim::ProbeList& probes) const override { add_pixel_probes(probes, out); }

  std::unique_ptr<RayProjector> projector_;
};

}  // namespace cubesim::cube3
