// The paper's measure of a gradient estimator: on a sphere in the middle of the volume, the angle
// between the gradient and the true normal, at each ray's first sample past half density.
#pragma once

#include "cube3/settings.hpp"
#include "scene/image.hpp"
#include "scene/scene.hpp"

namespace cubesim::cube3 {

struct NormalError {
  static constexpr double kWhite = 45;

  double mean_degrees;
  Image map;  ///< In grey, which is white at kWhite degrees.
};

NormalError measure_normal_error(const Scene& scene, const Settings& settings);

}  // namespace cubesim::cube3
