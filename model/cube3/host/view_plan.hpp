// The host's first step: which base planes a view needs, and how the rays leave each.
#pragma once

#include <glm/vec3.hpp>

#include <optional>
#include <vector>

#include "base/run_context.hpp"
#include "cube/base_plane.hpp"
#include "cube3/host/ray_template.hpp"
#include "scene/scene.hpp"

namespace cubesim::cube3 {

using cube::BasePlane;
using cube::Face;
using cube::Frame;

struct BasePlaneView {
  Frame frame;
  RayFan u;
  RayFan v;
  int offset;  ///< Sample k lies at depth k + offset / 2^kWeightBits.

  [[nodiscard]] double depth() const { return offset / double{1 << kWeightBits}; }
};

/// The paper's offset rule. Halves a depth until the samples stay between their discrete rays,
/// which takes 1 - |slope| at most, and until it is under ½, so that no slice loses its sample.
int admissible_offset(double wanted, double steepest_slope);

/// One base plane for a parallel view. In perspective a pixel belongs to the base plane that is
/// most square to its ray, so there may be several.
std::vector<BasePlaneView> plan_view(const Scene& scene, std::optional<double> offset,
                                     const RunContext& context = {});

}  // namespace cubesim::cube3
