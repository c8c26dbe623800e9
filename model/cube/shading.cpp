#include "cube/shading.hpp"

#include <cmath>

#include "base/error.hpp"

namespace cubesim::cube {
namespace {

static_assert(kFlatGradient == 2 * kFlatHalfGradient);

constexpr int kDensities = 1 << kDensityIndexBits;
constexpr int kGradientLevels = 1 << kGradientIndexBits;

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

Shading::Shading(const Scene& scene, const Frame& frame, double step)
    : leaf(leaf_of(scene.projection)),
      threshold(scene.threshold),
      lit(scene.lighting.diffuse > 0 || scene.lighting.specular > 0),
      towards_light(to_q15(frame.direction(scene.lighting.towards_light))),
      halfway(to_q15(frame.direction(scene.lighting.halfway))),
      ambient(to_fixed<std::uint16_t>(scene.lighting.ambient, 14)),
      diffuse(to_fixed<std::uint16_t>(scene.lighting.diffuse, 14)),
      highlight(1 << kHighlightIndexBits),
      roots(1 << kRootIndexBits) {
  if (!scene.volume.has_voxels()) return;
  if (lit && !scene.lighting.others.empty() && is_shaded(scene.projection))
    throw InputError("light.others: the Cube machines' shaders have one light");
  if (leaf == Leaf::kShaded) fill_classification(scene, step);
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
}

void Shading::fill_classification(const Scene& scene, double step) {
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
      const std::uint32_t entry = pack(scene.classify(value, level * level_magnitude), step);
      classification[level * kDensities + index] = entry;
      if (entry >> 24 == 0) continue;
      shown = hull(
          shown, {index == 0 ? 0 : first, index == kDensities - 1 ? kMaxVoxel + 1 : first + width});
    }
  }
  threshold = intersect(threshold, shown);
}

}  // namespace cubesim::cube
