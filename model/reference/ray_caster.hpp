// The yardstick for pictures, the paper's VolRen: one ray for each pixel of the image, evenly
// spaced trilinear samples, central differences along the volume's axes, all in floating point.
// It shares no arithmetic with the machines.
#pragma once

#include <memory>

#include "params/table.hpp"
#include "scene/renderer.hpp"

namespace cubesim::reference {

struct RayCasterSettings {
  double step = 0.5;

  void bind(params::Table& table) {
    table.add("raycast.step", step, {0.05, 8}, "voxels",
              "Distance between the ray caster's samples.");
  }
};

std::unique_ptr<Renderer> make_ray_caster(const RayCasterSettings& settings);

}  // namespace cubesim::reference
