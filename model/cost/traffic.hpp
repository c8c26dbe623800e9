// What a renderer's switching depends on, beyond the counters of its run.
#pragma once

#include <span>

#include "cost/settings.hpp"
#include "scene/scene.hpp"

namespace cubesim::cost {

struct Traffic {
  /// From 0 where all voxels equal their neighbours, to near 1 for white noise.
  double activity = 0;
  double visible = 0;  ///< The share of the voxels that are not transparent.
  /// The share of the two sideways weights that are not 0: none along an axis, and both when
  /// oblique.
  double tilt = 0;
  double shaded = 0;    ///< 1 if the projection uses the shader.
  double gradient = 0;  ///< The samples in the neighbourhood of Cube-3's gradient.
  double slices = 1;    ///< Along the view.
};

/// It looks at a fixed sample of the voxels, unless the settings say what it would find.
Traffic traffic_of(const Scene& scene, const Settings& settings, int gradient);

Traffic mean_traffic(std::span<const Traffic> frames);

}  // namespace cubesim::cost
