#include "cube3/host/shading_tables.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <cmath>
#include <limits>

namespace cubesim::cube3 {
namespace {

static_assert(kFlatGradient == 2 * kFlatHalfGradient);

constexpr int kDensities = 1 << kDensityIndexBits;
constexpr int kGradientLevels = 1 << kGradientIndexBits;

/// Saturates. Signed values stop short of the most negative, which has no opposite.
template <class T>
T to_fixed(double value, int fraction_bits) {
  constexpr double kMost = std::numeric_limits<T>::max();
  const double scaled =
      std::clamp(value * (1 << fraction_bits), std::is_signed_v<T> ? -kMost : 0, kMost);
  return static_cast<T>(scaled + std::copysign(0.5, scaled));
}

Q15Vector to_q15(glm::dvec3 vector) {
  return {to_fixed<std::int16_t>(vector.x, 15), to_fixed<std::int16_t>(vector.y, 15),
          to_fixed<std::int16_t>(vector.z, 15)};
}

Leaf leaf_for(Projection projection) {
  if (is_shaded(projection)) return Leaf::kShaded;
  // The cone takes the largest of the inverted densities, so that an empty leaf is 0 here too.
  return projection == Projection::kMin ? Leaf::kInvertedDensity : Leaf::kDensity;
}

double gentlest_slope(const RayTemplate& rays) {
  return std::clamp(0.0, rays.slope(0), rays.slope(rays.rays()));
}

std::uint32_t pack(const Material& material, double step) {
  // The square root spends the byte where it matters, on faint samples that add up.
  const double root = std::sqrt(1 - std::pow(1 - material.opacity, step));
  const auto byte = [](double share) {
    return std::uint32_t{to_fixed<std::uint8_t>(share * 255, 0)};
  };
  return byte(material.colour.x) | byte(material.colour.y) << 8 | byte(material.colour.z) << 16 |
         byte(root) << 24;
}

}  // namespace

ShadingTables::ShadingTables(const Scene& scene, const BasePlaneView& view, const RayTemplate& x,
                             const RayTemplate& y, int gradient_kind)
    : leaf(leaf_for(scene.projection)),
      gradient(gradient_kind),
      threshold(scene.threshold),
      lit(scene.lighting.diffuse > 0 || scene.lighting.specular > 0),
      towards_light(to_q15(view.frame.direction(scene.lighting.towards_light))),
      halfway(to_q15(view.frame.direction(scene.lighting.halfway))),
      ambient(to_fixed<std::uint16_t>(scene.lighting.ambient, 14)),
      diffuse(to_fixed<std::uint16_t>(scene.lighting.diffuse, 14)),
      highlight(1 << kHighlightIndexBits),
      roots(1 << kRootIndexBits),
      inverse_spacing(view.frame.size.z),
      reach_scale(view.frame.size.z),
      x_(x),
      y_(y),
      spacing_(view.frame.permute(scene.volume.spacing) / scene.volume.finest_spacing()),
      table_step_(step_length({gentlest_slope(x), gentlest_slope(y)})),
      parallel_(constants_for({x.slope(0), y.slope(0)})) {
  if (leaf == Leaf::kShaded) fill_classification(scene);
  for (std::size_t index = 0; index < highlight.size(); ++index) {
    const double cosine =
        (static_cast<double>(index) + 0.5) / static_cast<double>(highlight.size());
    highlight[index] = to_fixed<std::uint16_t>(
        scene.lighting.specular * std::pow(cosine, scene.lighting.shininess), 14);
  }
  for (std::size_t index = 0; index < roots.size(); ++index) {
    const double square = (static_cast<double>(index) + 0.5) / (1 << (kRootIndexBits - 2));
    roots[index] = to_fixed<std::uint16_t>(1 / std::sqrt(square), 15);
  }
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
  std::array<glm::dvec3, 3> differences = {glm::dvec3(spacing_.x, 0, 0),
                                           glm::dvec3(0, spacing_.y, 0),
                                           gradient == 12 ? glm::dvec3(0, 0, spacing_.z) : step};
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
  // Each difference is divided by its length and points along its own direction.
  for (int column = 0; column < 3; ++column) {
    const glm::dvec3 along = differences[column];
    const Q15Vector entries = to_q15(along * (0.5 / glm::dot(along, along)));
    for (int row = 0; row < 3; ++row) constants.to_gradient[row][column] = entries[row];
  }
  constants.longer_step = to_fixed<std::uint16_t>(glm::length(step) / table_step_ - 1, 16);
  return constants;
}

void ShadingTables::fill_classification(const Scene& scene) {
  // The table spans the control points and no more, with an entry to spare at each end for the
  // constant parts, so that outliers in the data cost no resolution.
  const ValueRange& range = scene.volume.range;
  const auto code = [&](double value) {
    return static_cast<int>(std::clamp<double>(range.voxel_of(value), 0, kMaxVoxel));
  };
  const Span covered{code(scene.transfer.first_value()), code(scene.transfer.last_value()) + 1};
  while ((kDensities - 2) << density_shift < covered.size() &&
         kDensities << density_shift <= kMaxVoxel) {
    ++density_shift;
  }
  const int width = 1 << density_shift;
  density_base = std::max(covered.begin - width, 0);

  const double steepest = scene.transfer.last_gradient() / range.per_voxel();
  if (steepest > 0) {
    gradient_gain = std::max<std::uint16_t>(
        to_fixed<std::uint16_t>(8 * (kGradientLevels - 1) / steepest, 16), 1);
  }
  const int levels = gradient_gain == 0 ? 1 : kGradientLevels;
  const double level_magnitude = levels == 1 ? 0 : 8 * 65536.0 / gradient_gain * range.per_voxel();

  classification.resize(std::size_t{kDensities} * kGradientLevels);
  Span shown;
  for (int index = 0; index < kDensities; ++index) {
    // Entry 0 also stands for the background, which must not turn to fog.
    const int first = density_base + index * width;
    const double value = range.value_of(index == 0 ? first : first + (width - 1) / 2.0);
    for (int level = 0; level < levels; ++level) {
      const std::uint32_t entry = pack(scene.classify(value, level * level_magnitude), table_step_);
      classification[level * kDensities + index] = entry;
      if (entry >> 24 == 0) continue;
      shown = hull(
          shown, {index == 0 ? 0 : first, index == kDensities - 1 ? kMaxVoxel + 1 : first + width});
    }
  }
  threshold = intersect(threshold, shown);
}

}  // namespace cubesim::cube3
