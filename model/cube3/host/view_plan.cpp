#include "cube3/host/view_plan.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <cmath>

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

bool some_pixel_uses(const Scene& scene, const BasePlaneView& view, Span columns, Span rows) {
  const cube::PixelRays rays(scene, view.frame, view.depth());
  for (int y = 0; y < scene.camera.image_size; ++y) {
    for (int x = 0; x < scene.camera.image_size; ++x) {
      if (!rays.enters_face(x, y)) continue;
      const glm::dvec2 at = rays.crossing(x, y);
      if (at.x >= columns.begin && at.x < columns.end && at.y >= rows.begin && at.y < rows.end) {
        return true;
      }
    }
  }
  return false;
}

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
  if (!central && !some_pixel_uses(scene, flush, columns, rows)) return std::nullopt;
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
