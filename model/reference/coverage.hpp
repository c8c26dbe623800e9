// How much each pixel of a picture hides, and how far away. The machines give only colours, and a
// viewer needs this to show them among other objects.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "base/run_context.hpp"
#include "scene/scene.hpp"

namespace cubesim::reference {

struct Coverage {
  std::vector<std::uint8_t> opacity;
  /// Where the ray has gathered none, a third, two thirds and all of it. Depths are along the view,
  /// from the volume's middle: 0 is -`reach`, and 65535 is `reach`.
  std::vector<std::array<std::uint16_t, 4>> depths;
  double reach;
};

/// It takes a sample a voxel, so a depth is good to about one voxel. A ray that gathers no
/// opacity has the depth at which it comes nearest to some. If it is nowhere near, or its
/// projection has no opacity, the depths are spread evenly over its way through the volume.
Coverage coverage_of(const Scene& scene, const RunContext& context);

}  // namespace cubesim::reference
