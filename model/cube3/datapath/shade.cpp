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

/// A gradient of kind 0 is none.
template <int kKind>
void shade_ray(const ShadingTables& tables, const RayBundle& bundle, SampleRow row, Span lanes) {
  const RayConstants ray = tables.constants(bundle.at.ray, bundle.at.scanline);
  const GradientEstimator<kKind> estimator(tables, ray, bundle);
  const auto gradient = [&](int lane) HWY_ATTR { return estimator.at(lane); };
  shade_row<kKind != 0>(tables, row, lanes, gradient, ray.longer_step);
}

/// Returns the lanes written. Vectors of empty samples at either end of the ray are not.
Span shade_lanes(const ShadingTables& tables, const RayBundle& bundle, std::uint16_t* rgba,
                 std::ptrdiff_t stride) {
  const SampleRow row{bundle.ray(0, 0), rgba, stride};
  const auto hidden = [&](int lane) HWY_ATTR {
    return hn::AllTrue(kU16, is_empty(tables, load(row.densities + lane)));
  };
  Span lanes{round_down(bundle.visible.begin, kLanes), round_up(bundle.visible.end, kLanes)};
  while (!lanes.empty() && hidden(lanes.begin)) lanes.begin += kLanes;
  if (lanes.empty()) return {};
  while (hidden(lanes.end - kLanes)) lanes.end -= kLanes;

  if (tables.leaf == Leaf::kShaded) {
    const int kind = tables.needs_gradient() ? tables.gradient : 0;
    const auto shader = kind == 6    ? shade_ray<6>
                        : kind == 10 ? shade_ray<10>
                        : kind == 12 ? shade_ray<12>
                        : kind == 26 ? shade_ray<26>
                                     : shade_ray<0>;
    shader(tables, bundle, row, lanes);
  } else {
    grey_row(tables, row, lanes);
  }
  return intersect(bundle.visible, lanes);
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
