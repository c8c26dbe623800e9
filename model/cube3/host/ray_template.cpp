#include "cube3/host/ray_template.hpp"

#include <cmath>
#include <ranges>

#include "cube/fixed_point.hpp"

namespace cubesim::cube3 {
namespace {

// Rays beyond 45°, so that the pixels at a seam between base planes have all their neighbours.
constexpr int kSeamRays = 3;

}  // namespace

std::uint16_t to_weight(double share) {
  const auto halves = static_cast<int>(std::clamp(share, 0.0, 1.0) * 2 * cube::kWeightOne);
  return static_cast<std::uint16_t>(std::min((halves + 1) / 2, cube::kWeightOne - 1)
                                    << (16 - kWeightBits));
}

Span RayFan::rays_meeting(int voxels, int slices) const {
  const int last = slices - 1;
  const auto through = [&](double x) { return (x - last * slope) / (1 + last * spread); };
  // A ray that position() rounds onto the first voxel does meet it.
  constexpr double kRounding = 1.0 / cube::kWeightOne;
  const double edge = voxels - 0.5;
  double low = std::min(0.0, through(0)) - kRounding;
  double high = std::max(edge, through(edge));
  if (spread != 0) {
    low = std::max(low, (-1 - slope) / spread - kSeamRays);
    high = std::min(high, (1 - slope) / spread + kSeamRays);
  }
  if (low >= high) return {};
  return {static_cast<int>(std::floor(low)), static_cast<int>(std::floor(high)) + 1};
}

RayTemplate::RayTemplate(RayFan fan, Shape shape, Visibility visibility)
    : fan_(fan),
      shape_(shape),
      origin_(fan.rays_meeting(shape.voxels, shape.slices).begin),
      rays_(fan.rays_meeting(shape.voxels, shape.slices).size() + shape.lag),
      slope_(std::llround(slope(0) * kOne)),
      spread_(std::llround(fan.spread * kOne)),
      weights_(parallel() || !shape.weighted ? 1 : rays_, shape.slices) {
  inside_.emplace_back();
  for (int ray = 1; ray <= rays_; ++ray) inside_.push_back(slices_between(ray, 0, shape.voxels));

  for (int ray = 0; ray < rays_; ++ray) {
    if (shape.weighted && (ray == 0 || !parallel())) fill_weights(ray);
    const Span touched = hull(inside_[ray], inside_[ray + 1]);
    live_.push_back(touched.empty() ? Span{} : Span{std::max(touched.begin - 1, 0), touched.end});

    Span visible = slices_between(ray, visibility.low, visibility.high);
    if (visibility.interior_only) {
      const bool on_voxels = slope_ == 0 && spread_ == 0;
      Span interior = on_voxels ? inside_[ray] : intersect(inside_[ray], inside_[ray + 1]);
      if (shape.offset != 0) --interior.end;
      visible = intersect(visible, interior);
    }
    visible_.push_back(visible);
  }
}

Span RayTemplate::slices_between(int ray, double low, double high) const {
  const auto slices = std::views::iota(0, shape_.slices);
  const bool rising = fine_step(ray) >= 0;
  const auto crossing = [&](double x) {
    const auto before = [&](int slice) {
      return (static_cast<double>(position(ray, slice)) < x * cube::kWeightOne) == rising;
    };
    return static_cast<int>(std::ranges::partition_point(slices, before) - slices.begin());
  };
  return rising ? Span{crossing(low), crossing(high)} : Span{crossing(high), crossing(low)};
}

// The sample lies `offset` deep between two slices, and is weighted between the points at that
// depth on the two discrete rays.
void RayTemplate::fill_weights(int ray) {
  const auto at_depth = [&](int discrete, int slice) {
    const std::int64_t front = voxel(discrete, slice);
    return front * cube::kWeightOne + (voxel(discrete, slice + 1) - front) * shape_.offset;
  };
  std::uint16_t* weights = weights_[ray];
  for (int slice = 0; slice < shape_.slices; ++slice) {
    const std::int64_t left = at_depth(ray, slice);
    weights[slice] = to_weight(static_cast<double>(position(ray, slice) - left) /
                               static_cast<double>(at_depth(ray + 1, slice) - left));
  }
}

}  // namespace cubesim::cube3
