// The yardstick for pictures, the paper's VolRen: one ray for each pixel of the image, evenly
// spaced trilinear samples, central differences along the volume's axes, all in floating point.
// It shares no arithmetic with the machines.
#pragma once

#include "base/run_context.hpp"
#include "base/statistics.hpp"
#include "params/table.hpp"
#include "scene/image.hpp"
#include "scene/scene.hpp"

namespace cubesim::reference {

struct RayCasterSettings {
  double step = 0.5;

  void bind(params::Table& table) {
    table.add("raycast.step", step, {0.05, 8}, "voxels",
              "Distance between the ray caster's samples.");
  }
};

Image cast_rays(const Scene& scene, const RayCasterSettings& settings, const RunContext& context,
                Statistics& stats);

}  // namespace cubesim::reference
