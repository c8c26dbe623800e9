// What the host loads into the ABC shading units for one base plane.
#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <array>
#include <cstdint>

#include "base/buffer.hpp"
#include "cube/shading.hpp"
#include "cube3/host/view_plan.hpp"
#include "scene/scene.hpp"

namespace cubesim::cube3 {

/// What depends on a ray's direction. In a parallel view all rays have the same.
struct RayConstants {
  /// Q15. Row c gives half the gradient's component c from the three halved differences.
  std::array<cube::Q15Vector, 3> to_gradient;
  /// Q16, along u and v. How far the 10- and 12-neighbourhood points lie from their samples,
  std::array<std::uint16_t, 2> reach;
  /// and which way the ray leans: 1 or -1.
  std::array<int, 2> lean;
  /// Q16. How much longer the ray's step is than the one that the table's opacities are for.
  std::uint16_t longer_step;
};

class ShadingTables : public cube::Shading {
 public:
  /// `x` and `y` must outlive the tables.
  ShadingTables(const Scene& scene, const BasePlaneView& view, const RayTemplate& x,
                const RayTemplate& y, int gradient_kind);

  [[nodiscard]] RayConstants constants(int ray, int scanline) const {
    return x_.parallel() ? parallel_ : constants_for({x_.slope(ray), y_.slope(scanline)});
  }
  /// The length of one step of a ray with these slopes, in finest spacings.
  [[nodiscard]] double step_length(glm::dvec2 slope) const;

  int gradient;  ///< 6, 10, 12 or 26.

  /// For each slice, as rays diverge: 1 over their spacing in Q15, and the factor on
  /// RayConstants::reach in Q12.
  Buffer<std::int16_t> inverse_spacing;
  Buffer<std::uint16_t> reach_scale;

 private:
  [[nodiscard]] RayConstants constants_for(glm::dvec2 slope) const;

  const RayTemplate& x_;
  const RayTemplate& y_;
  glm::dvec3 spacing_;
  double table_step_;
  std::array<cube::Q15Vector, 3> square_;
  RayConstants parallel_;
};

}  // namespace cubesim::cube3
