#include "cube3/datapath/shade.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cube3/datapath/shade.cpp"
#include <hwy/foreach_target.h>
#include "cube/shader-inl.hpp"
#include "cube3/datapath/gradient-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube3::HWY_NAMESPACE {
namespace {

/// A gradient of kind 0 is none: the samples are unlit, and classified by density alone.
template <int kKind>
class Shader {
 public:
  HWY_INLINE Shader(const ShadingTables& tables, const RayBundle& bundle)
      : tables_(tables),
        ray_(tables.constants(bundle.at.ray, bundle.at.scanline)),
        gradient_(tables, ray_, bundle) {}

  HWY_INLINE Colour operator()(int lane, U16 density) const {
    const auto gradient = [&]() HWY_ATTR { return gradient_.at(lane); };
    return colour_of<kKind != 0>(tables_, density, gradient, ray_.longer_step);
  }

 private:
  const ShadingTables& tables_;
  RayConstants ray_;
  GradientEstimator<kKind> gradient_;
};

class DensityLeaf {
 public:
  HWY_INLINE DensityLeaf(const ShadingTables& tables, const RayBundle& /*bundle*/)
      : tables_(tables) {}

  HWY_INLINE Colour operator()(int /*lane*/, U16 density) const {
    return grey_of(tables_, density);
  }

 private:
  const ShadingTables& tables_;
};

/// Returns the lanes written. Vectors of empty samples at either end of the ray are not.
template <class Colourer>
Span colour_lanes(const ShadingTables& tables, const RayBundle& bundle,
                  std::uint16_t* HWY_RESTRICT rgba, std::ptrdiff_t stride) {
  const std::uint16_t* densities = bundle.ray(0, 0);
  const auto hidden = [&](int lane) HWY_ATTR { return is_empty(tables, load(densities + lane)); };

  int first = round_down(bundle.visible.begin, kLanes);
  int last = round_down(bundle.visible.end - 1, kLanes);
  while (first <= last && hn::AllTrue(kU16, hidden(first))) first += kLanes;
  if (first > last) return {};
  while (hn::AllTrue(kU16, hidden(last))) last -= kLanes;

  const Colourer colourer(tables, bundle);
  for (int lane = first; lane <= last; lane += kLanes) {
    const auto empty = hidden(lane);
    Colour colour{hn::Zero(kU16), hn::Zero(kU16), hn::Zero(kU16), hn::Zero(kU16)};
    if (!hn::AllTrue(kU16, empty)) colour = colourer(lane, load(densities + lane));
    hn::StoreU(hn::IfThenZeroElse(empty, colour.red), kU16, rgba + lane);
    hn::StoreU(hn::IfThenZeroElse(empty, colour.green), kU16, rgba + stride + lane);
    hn::StoreU(hn::IfThenZeroElse(empty, colour.blue), kU16, rgba + 2 * stride + lane);
    hn::StoreU(hn::IfThenZeroElse(empty, colour.alpha), kU16, rgba + 3 * stride + lane);
  }
  return intersect(bundle.visible, {first, last + kLanes});
}

Span shade_lanes(const ShadingTables& tables, const RayBundle& bundle, std::uint16_t* rgba,
                 std::ptrdiff_t stride) {
  if (tables.leaf != Leaf::kShaded) return colour_lanes<DensityLeaf>(tables, bundle, rgba, stride);
  switch (tables.needs_gradient() ? tables.gradient : 0) {
    case 6:
      return colour_lanes<Shader<6>>(tables, bundle, rgba, stride);
    case 10:
      return colour_lanes<Shader<10>>(tables, bundle, rgba, stride);
    case 12:
      return colour_lanes<Shader<12>>(tables, bundle, rgba, stride);
    case 26:
      return colour_lanes<Shader<26>>(tables, bundle, rgba, stride);
    default:
      return colour_lanes<Shader<0>>(tables, bundle, rgba, stride);
  }
}

std::array<int, 3> gradient_lane(const ShadingTables& tables, const RayBundle& bundle, int lane) {
  const RayConstants ray = tables.constants(bundle.at.ray, bundle.at.scanline);
  const int kind = tables.gradient;
  const Vector3 gradient = kind == 6    ? GradientEstimator<6>(tables, ray, bundle).at(lane)
                           : kind == 10 ? GradientEstimator<10>(tables, ray, bundle).at(lane)
                           : kind == 12 ? GradientEstimator<12>(tables, ray, bundle).at(lane)
                                        : GradientEstimator<26>(tables, ray, bundle).at(lane);
  return {hn::GetLane(gradient.u), hn::GetLane(gradient.v), hn::GetLane(gradient.k)};
}

}  // namespace
}  // namespace cubesim::cube3::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cubesim::cube3 {

HWY_EXPORT(shade_lanes);
HWY_EXPORT(gradient_lane);

void shade(const ShadingTables& tables, const RayBundle& bundle, std::uint16_t* rgba,
           std::ptrdiff_t stride, Leaves& leaves) {
  leaves.at.ray = bundle.at.ray;
  leaves.at.scanline = bundle.at.scanline;
  leaves.at.slices = bundle.at.slices;
  leaves.live = {};
  if (bundle.visible.empty() || tables.threshold.empty()) return;
  for (int channel = 0; channel < 4; ++channel) leaves.rgba[channel] = rgba + channel * stride;
  leaves.live = HWY_DYNAMIC_DISPATCH(shade_lanes)(tables, bundle, rgba, stride);
}

std::array<int, 3> gradient_at(const ShadingTables& tables, const RayBundle& bundle, int lane) {
  return HWY_DYNAMIC_DISPATCH(gradient_lane)(tables, bundle, lane);
}

}  // namespace cubesim::cube3
#endif
