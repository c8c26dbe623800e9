#include "cube3/host/shading_tables.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <cmath>

namespace cubesim::cube3 {
namespace {

using cube::Q15Vector;
using cube::to_fixed;
using cube::to_q15;

double gentlest_slope(const RayTemplate& rays) {
  return std::clamp(0.0, rays.slope(0), rays.slope(rays.rays()));
}

double shortest_step(glm::dvec3 spacing, const RayTemplate& x, const RayTemplate& y) {
  return glm::length(glm::dvec3(gentlest_slope(x), gentlest_slope(y), 1) * spacing);
}

using Differences = std::array<glm::dvec3, 3>;

Differences along_axes(glm::dvec3 spacing) {
  return {glm::dvec3(spacing.x, 0, 0), glm::dvec3(0, spacing.y, 0), glm::dvec3(0, 0, spacing.z)};
}

/// Each difference is divided by its length and points along its own direction.
std::array<Q15Vector, 3> to_gradient(const Differences& differences) {
  std::array<Q15Vector, 3> matrix{};
  for (int column = 0; column < 3; ++column) {
    const glm::dvec3 along = differences[column];
    const Q15Vector entries = to_q15(along * (0.5 / glm::dot(along, along)));
    for (int row = 0; row < 3; ++row) matrix[row][column] = entries[row];
  }
  return matrix;
}

}  // namespace

ShadingTables::ShadingTables(const Scene& scene, const BasePlaneView& view, const RayTemplate& x,
                             const RayTemplate& y, int gradient_kind)
    : Shading(scene, view.frame, shortest_step(view.frame.spacing(scene.volume), x, y)),
      gradient(gradient_kind),
      inverse_spacing(view.frame.size.z),
      reach_scale(view.frame.size.z),
      x_(x),
      y_(y),
      spacing_(view.frame.spacing(scene.volume)),
      table_step_(shortest_step(spacing_, x, y)),
      square_(to_gradient(along_axes(spacing_))),
      parallel_(constants_for({x.slope(0), y.slope(0)})) {
  for (int slice = 0; slice < view.frame.size.z; ++slice) {
    // The 10-neighbourhood reaches along a ray, further as rays part; the 12 reaches across.
    const double spacing = x.spacing(slice);
    inverse_spacing[slice] = to_fixed<std::int16_t>(1 / spacing, 15);
    reach_scale[slice] =
        to_fixed<std::uint16_t>(gradient == 10 ? spacing : 1 / spacing, kWeightBits);
  }
}

double ShadingTables::step_length(glm::dvec2 slope) const {
  return glm::length(glm::dvec3(slope, 1) * spacing_);
}

RayConstants ShadingTables::constants_for(glm::dvec2 slope) const {
  const glm::dvec3 step = glm::dvec3(slope, 1) * spacing_;
  Differences differences = along_axes(spacing_);
  differences[2] = step;
  RayConstants constants{};
  for (int axis = 0; axis < 2; ++axis) {
    double reach = slope[axis];
    if (gradient == 10) {
      reach = glm::clamp(glm::dot(differences[axis], step) / glm::dot(step, step), -1.0, 1.0);
      differences[axis] -= step * reach;
    }
    constants.reach[axis] = to_fixed<std::uint16_t>(std::abs(reach), 16);
    constants.lean[axis] = reach < 0 ? -1 : 1;
  }
  // The 12-neighbourhood's differences lie along the axes, whatever the ray.
  constants.to_gradient = gradient == 12 ? square_ : to_gradient(differences);
  constants.longer_step = to_fixed<std::uint16_t>(glm::length(step) / table_step_ - 1, 16);
  return constants;
}

}  // namespace cubesim::cube3
