#include "cube3/host/view_plan.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <cmath>
#include <numeric>

#include "cube/fixed_point.hpp"
#include "cube/pixel_rays.hpp"

namespace cubesim::cube3 {
namespace {

// How far neighbouring rays may drift apart, in voxels: the shader's table has four whole bits.
constexpr double kWidestSpacing = 15;

double fraction(double depth) {
  const double nudged = depth + 1e-6;  // So that 0.999999... is the 0 that it stands for.
  return nudged - std::floor(nudged);
}

/// A volume one slice deep has nothing behind that slice to interpolate with.
int offset_for(const Frame& frame, double wanted, double steepest_slope) {
  return frame.size.z > 1 ? admissible_offset(wanted, steepest_slope) : 0;
}

BasePlaneView parallel_view(const Scene& scene, std::optional<double> offset) {
  const Volume& volume = scene.volume;
  const glm::dvec3 forward = scene.camera.forward;
  const Frame frame(Face::facing(forward / volume.spacing), volume.size);
  const glm::dvec2 slope = frame.slope(forward / volume.spacing);

  // The middle ray steps from an image plane that touches the nearest voxel.
  const double to_image_plane = glm::dot(glm::abs(forward), scene.camera.middle);
  const glm::dvec3 start = scene.camera.middle - forward * to_image_plane;
  const double wanted = offset.value_or(fraction(frame.point(start / volume.spacing).z));
  return {frame,
          {slope.x, 0},
          {slope.y, 0},
          offset_for(frame, wanted, std::max(std::abs(slope.x), std::abs(slope.y)))};
}

BasePlaneView diverging_from(glm::dvec3 eye, const Frame& frame, int offset) {
  BasePlaneView view{frame, {}, {}, offset};
  const glm::dvec3 from = frame.point(eye);
  const double spread = 1 / (view.depth() - from.z);
  view.u = {-from.x * spread, spread};
  view.v = {-from.y * spread, spread};
  return view;
}

double steepest(const RayFan& fan, Span rays) {
  return std::max(std::abs(fan.slope_at(rays.begin - 1)),
                  std::abs(fan.slope_at(rays.end + kShaderRayLag)));
}

/// Finds out whether any pixel's ray crosses a base plane among some of its columns and rows. Those
/// pixels lie within four straight lines, so a block with all corners beyond one of them has none.
class PixelSearch {
 public:
  PixelSearch(const Scene& scene, const BasePlaneView& view, Span columns, Span rows)
      : scene_(scene), view_(view), rays_(scene, view.frame, view.depth()), spans_{columns, rows} {}

  [[nodiscard]] bool any_in(Span xs, Span ys) const {
    if (xs.size() == 1 && ys.size() == 1) return uses(xs.begin, ys.begin);
    if ((lines_beyond(xs.begin, ys.begin) & lines_beyond(xs.end - 1, ys.begin) &
         lines_beyond(xs.begin, ys.end - 1) & lines_beyond(xs.end - 1, ys.end - 1)) != 0) {
      return false;
    }
    if (xs.size() > ys.size()) {
      const int middle = std::midpoint(xs.begin, xs.end);
      return any_in({xs.begin, middle}, ys) || any_in({middle, xs.end}, ys);
    }
    const int middle = std::midpoint(ys.begin, ys.end);
    return any_in(xs, {ys.begin, middle}) || any_in(xs, {middle, ys.end});
  }

 private:
  [[nodiscard]] bool uses(int x, int y) const {
    if (!rays_.enters_face(x, y)) return false;
    const glm::dvec2 at = rays_.crossing(x, y);
    return at.x >= spans_[0].begin && at.x < spans_[0].end && at.y >= spans_[1].begin &&
           at.y < spans_[1].end;
  }

  /// A bit for each line, with a margin for rounding.
  [[nodiscard]] unsigned lines_beyond(int x, int y) const {
    const glm::dvec3 along =
        view_.frame.direction(scene_.camera.ray(x, y).direction / scene_.volume.spacing);
    const double margin = 1e-7 * glm::length(along);
    unsigned lines = 0;
    for (int side = 0; side < 2; ++side) {
      const RayFan& fan = side == 0 ? view_.u : view_.v;
      const auto [least, most] =
          std::minmax({fan.slope_at(spans_[side].begin), fan.slope_at(spans_[side].end)});
      const bool low = along[side] < std::max(least, -1.0) * along.z - margin;
      const bool high = along[side] > std::min(most, 1.0) * along.z + margin;
      lines = lines << 2 | (low ? 2U : 0U) | (high ? 1U : 0U);
    }
    return lines;
  }

  const Scene& scene_;
  const BasePlaneView& view_;
  cube::PixelRays rays_;
  std::array<Span, 2> spans_;
};

std::optional<BasePlaneView> perspective_view(const Scene& scene, Face face,
                                              std::optional<double> offset, bool& clipped) {
  const Volume& volume = scene.volume;
  const glm::dvec3 eye = scene.camera.eye / volume.spacing;
  const glm::dvec3 gaps = glm::max(-1.0 - eye, eye - glm::dvec3(volume.size));
  const double eye_depth = Frame(face, volume.size).point(eye).z;
  const double slices = volume.size[face.axis];

  // These rays gain depth at least as fast as they move sideways, so they cannot meet the
  // volume before the depth of its widest gap from the eye.
  const double first_met =
      std::max(std::floor(eye_depth + std::max({gaps.x, gaps.y, gaps.z, 0.0})), 0.0);
  const double nearest =
      std::ceil(eye_depth + std::max((slices - eye_depth) / kWidestSpacing, 1.0));
  double skipped = std::max(first_met, nearest);
  // The middle ray's base plane is always drawn, so that every frame has one.
  const bool central = face == Face::facing(scene.camera.forward / volume.spacing);
  if (central) skipped = std::min(skipped, slices - 1);
  if (skipped >= slices) return std::nullopt;

  const Frame frame(face, volume.size, static_cast<int>(skipped));
  const BasePlaneView flush = diverging_from(eye, frame, 0);
  const Span columns = flush.u.rays_meeting(frame.size.x, frame.size.z);
  const Span rows = flush.v.rays_meeting(frame.size.y, frame.size.z);
  if (columns.empty() || rows.empty()) return std::nullopt;
  const Span pixels{0, scene.camera.image_size};
  if (!central && !PixelSearch(scene, flush, columns, rows).any_in(pixels, pixels))
    return std::nullopt;
  clipped = clipped || skipped > first_met;
  const double slope = std::max(steepest(flush.u, columns), steepest(flush.v, rows));
  return diverging_from(eye, frame, offset_for(frame, offset.value_or(fraction(eye_depth)), slope));
}

}  // namespace

int admissible_offset(double wanted, double steepest_slope) {
  auto offset = static_cast<int>(wanted * cube::kWeightOne);
  while (offset > 0 &&
         (offset >= cube::kWeightOne / 2 || offset > (1 - steepest_slope) * cube::kWeightOne))
    offset /= 2;
  return offset;
}

std::vector<BasePlaneView> plan_view(const Scene& scene, std::optional<double> offset,
                                     const RunContext& context) {
  if (!scene.camera.perspective) return {parallel_view(scene, offset)};

  std::vector<BasePlaneView> views;
  bool clipped = false;
  for (const int axis : {2, 1, 0}) {
    for (const bool reversed : {false, true}) {
      if (auto view = perspective_view(scene, {axis, reversed}, offset, clipped)) {
        views.push_back(*view);
      }
    }
  }
  if (clipped) {
    context.warn(
        "the eye is in or very near the volume: Cube-3 leaves out the nearest slices, and its rays "
        "diverge so far that the picture is coarse; lower view.fov or view.zoom");
  }
  return views;
}

}  // namespace cubesim::cube3
