#include "cost/traffic.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <glm/glm.hpp>

namespace cubesim::cost {
namespace {

// For a run without voxels: between those of the scans in docs/cost.md.
constexpr double kTypicalActivity = 0.5;
constexpr double kTypicalVisible = 0.2;

/// Any difference at all sets the shader's multipliers going, and a larger one those before it too.
double activity_at(const Volume& volume, glm::ivec3 at) {
  const int own = volume.at(at.x, at.y, at.z);
  int most = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for (const int step : {-1, 1}) {
      glm::ivec3 other = at;
      other[axis] = std::clamp(at[axis] + step, 0, volume.size[axis] - 1);
      most = std::max(most, std::abs(volume.at(other.x, other.y, other.z) - own));
    }
  }
  return std::sqrt(static_cast<double>(std::bit_width(static_cast<unsigned>(most))) / 16);
}

bool shows(const Scene& scene, glm::ivec3 at) {
  const Voxel voxel = scene.volume.at(at.x, at.y, at.z);
  if (!scene.threshold.contains(voxel)) return false;
  if (!is_shaded(scene.projection)) return voxel > 0;
  return scene.classify(scene.volume.range.value_of(voxel), scene.transfer.last_gradient())
             .opacity > 0;
}

/// An additive recurrence covers the volume evenly, and falls in step with no regular pattern.
void measure_voxels(const Scene& scene, Traffic& traffic) {
  constexpr int kSamples = 2048;
  constexpr glm::dvec3 kStep(0.8191725133961645, 0.6710436067037893, 0.5497004779019703);
  traffic.activity = traffic.visible = 0;
  for (int sample = 0; sample < kSamples; ++sample) {
    const glm::ivec3 at(glm::fract(0.5 + kStep * (1.0 * sample)) * glm::dvec3(scene.volume.size));
    traffic.activity += activity_at(scene.volume, at) / kSamples;
    traffic.visible += shows(scene, at) ? 1.0 / kSamples : 0;
  }
}

}  // namespace

Traffic traffic_of(const Scene& scene, const Settings& settings, int gradient) {
  constexpr double kLeastSlope = 1e-6;
  Traffic traffic{kTypicalActivity, kTypicalVisible};
  if (scene.volume.has_voxels()) measure_voxels(scene, traffic);
  traffic.activity = settings.activity.value_or(traffic.activity);
  traffic.visible = settings.visible.value_or(traffic.visible);
  traffic.gradient = gradient;
  traffic.shaded = is_shaded(scene.projection) ? 1 : 0;

  const glm::dvec3 view = glm::abs(scene.camera.forward / scene.volume.spacing);
  const int major = view.z >= std::max(view.x, view.y) ? 2 : view.y >= view.x ? 1 : 0;
  traffic.slices = scene.volume.size[major];
  for (const int side : {(major + 1) % 3, (major + 2) % 3}) {
    if (scene.camera.perspective || view[side] > kLeastSlope * view[major]) traffic.tilt += 0.5;
  }
  return traffic;
}

Traffic mean_traffic(std::span<const Traffic> frames) {
  Traffic mean;
  if (frames.empty()) return mean;
  for (const auto figure : {&Traffic::activity, &Traffic::visible, &Traffic::tilt, &Traffic::shaded,
                            &Traffic::gradient, &Traffic::slices}) {
    double sum = 0;
    for (const Traffic& frame : frames) sum += frame.*figure;
    mean.*figure = sum / static_cast<double>(frames.size());
  }
  return mean;
}

}  // namespace cubesim::cost
