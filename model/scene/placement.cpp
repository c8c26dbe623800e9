#include "scene/placement.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>

namespace cubesim {

Placement Placement::upright(glm::dvec3 origin, glm::dvec3 spacing) {
  return {origin, glm::dmat3(spacing.x, 0, 0, 0, spacing.y, 0, 0, 0, spacing.z), ""};
}

bool Placement::usable() const {
  const glm::dvec3 lengths = spacing();
  return std::isfinite(origin.x + origin.y + origin.z) &&
         std::abs(glm::determinant(axes)) > 0.01 * lengths.x * lengths.y * lengths.z;
}

glm::dvec3 Placement::spacing() const {
  return {glm::length(axes[0]), glm::length(axes[1]), glm::length(axes[2])};
}

glm::dvec3 Placement::voxels_within(double radius) const {
  const glm::dmat3 rows = glm::transpose(glm::inverse(axes * (1 / finest_spacing())));
  return radius * glm::dvec3(glm::length(rows[0]), glm::length(rows[1]), glm::length(rows[2]));
}

double Placement::finest_spacing() const {
  const glm::dvec3 lengths = spacing();
  return std::min({lengths.x, lengths.y, lengths.z});
}

}  // namespace cubesim
