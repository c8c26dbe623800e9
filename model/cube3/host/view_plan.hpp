// The host's first step: which base planes a view needs, and how the rays leave each.
#pragma once

#include <glm/vec3.hpp>

#include <optional>
#include <vector>

#include "base/run_context.hpp"
#include "cube3/host/frame.hpp"
#include "cube3/host/ray_template.hpp"
#include "scene/scene.hpp"

namespace cubesim::cube3 {

struct BasePlaneView {
  Frame frame;
  RayFan u;
  RayFan v;
  int offset;  ///< Sample k lies at depth k + offset / 2^kWeightBits.

  [[nodiscard]] double depth() const { return offset / double{1 << kWeightBits}; }
  /// Where a ray, given in voxels, is at the depth of the first sample.
  [[nodiscard]] glm::dvec3 crossing(const Ray& ray) const {
    const glm::dvec3 origin = frame.point(ray.origin);
    const glm::dvec3 direction = frame.direction(ray.direction);
    return origin + direction * ((depth() - origin.z) / direction.z);
  }
};

/// The ray of a pixel, in voxels: this is where the voxel spacing folds into the view.
inline Ray ray_in_voxels(const Scene& scene, int x, int y) {
  const Ray ray = scene.camera.ray(x, y);
  return {ray.origin / scene.volume.spacing, ray.direction / scene.volume.spacing};
}

/// The paper's offset rule. Halves a depth until the samples stay between their discrete rays,
/// which takes 1 - |slope| at most, and until it is under ½, so that no slice loses its sample.
int admissible_offset(double wanted, double steepest_slope);

/// One base plane for a parallel view. In perspective a pixel belongs to the base plane that is
/// most square to its ray, so there may be several.
std::vector<BasePlaneView> plan_view(const Scene& scene, std::optional<double> offset,
                                     const RunContext& context = {});

}  // namespace cubesim::cube3
