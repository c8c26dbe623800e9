#include "gl/sweep_buffers.hpp"

#include <glm/gtc/matrix_access.hpp>

#include <cmath>

#include "base/error.hpp"

namespace cubesim::gl {
namespace {

constexpr double kDepthRatio = 16;
constexpr double kMostRows = 1 << 16;  // The rasterizer's integers stay exact.

}  // namespace

SweepBuffers::SweepBuffers(const Canvas& canvas)
    : canvas_(canvas), gradients_(canvas.settings.normals == Normals::kTexture) {
  const View& view = canvas.view;
  const Slicer volume(Box::whole(canvas.scene.volume.size), view.depth);
  const double step = canvas.sample_step();
  double near = volume.nearest() + view.depth.w;
  double far = volume.furthest() + view.depth.w;
  double rows = std::ceil((far - near) / step - 1e-9);
  if (view.eye_distance > 0) {
    const double nearest = (view.eye_distance + far) / kDepthRatio - view.eye_distance;
    if (near < nearest) {
      canvas.context.warn(
          "the eye is in or very near the volume: sweep-planes leaves out what is nearest; lower "
          "view.fov or view.zoom");
      near = nearest;
    }
    rows = std::ceil((far - near) / step * (view.eye_distance + far) / (view.eye_distance + near));
  } else {
    far = near + rows * step;
  }
  if (rows > kMostRows) {
    throw InputError("gl.sampling_rate: a ray would have {} samples, and a sweep-plane holds {}",
                     rows, kMostRows);
  }
  to_clip_ = view.to_clip(near, far);
  const auto depth = [&](double row) { return view.depth_at(2 * row / rows - 1, near, far); };
  for (int row = 0; row < rows; ++row) {
    depths.push_back(depth(row + 0.5));
    steps.push_back(depth(row + 1) - depth(row));
  }
  canvas.api.begin({canvas.scene.camera.image_size, rows});
}

Rect SweepBuffers::window_bounds(const State& state, const Proxy& proxy) const {
  const glm::ivec2 size(canvas_.scene.camera.image_size, depths.size());
  Rect bounds;
  for (int corner = 0; corner < proxy.corners[0]; ++corner) {
    const glm::dvec4 clip = state.to_clip * glm::dvec4(proxy.vertices[corner]);
    if (clip.w <= 0) return {{0, size.x}, {0, size.y}};
    const glm::ivec2 pixel(glm::clamp((glm::dvec2(clip) / clip.w + 1.0) / 2.0, 0.0, 1.0) *
                           glm::dvec2(size));
    bounds = {hull(bounds.x, {pixel.x, pixel.x + 1}), hull(bounds.y, {pixel.y, pixel.y + 1})};
  }
  return {intersect(bounds.x, {0, size.x}), intersect(bounds.y, {0, size.y})};
}

void SweepBuffers::sweep(int scanline) {
  const int size = canvas_.scene.camera.image_size;
  const double y = 1 - (2.0 * scanline + 1) / size;
  const glm::dvec4 plane = glm::row(to_clip_, 1) - y * glm::row(to_clip_, 3);
  State state = canvas_.state();
  // The new z is left at 0: nothing is sorted by it, and nothing must be clipped.
  state.to_clip = glm::row(glm::row(to_clip_, 1, glm::row(to_clip_, 2)), 2, glm::dvec4(0));

  Pixels& pixels = planes_[(scanline + 3) % 3];
  Proxy proxy;
  Slicer(Box::whole(canvas_.scene.volume.size), plane)
      .slice(ProxyMethod::kMcSlicing, -plane.w, proxy);
  canvas_.host.proxy_operations += proxy.operations;
  const Rect bounds = window_bounds(state, proxy);
  if (bounds.area() == 0) {
    pixels = {};
    return;
  }
  canvas_.api.clear_colour(bounds, kOutside);
  canvas_.stencil(state, plane);
  for (const Brick& brick : canvas_.textures.bricks(gradients_)) {
    const std::optional<Box> part = canvas_.shown_part(brick);
    if (!part) continue;
    Slicer(*part, plane).slice(canvas_.settings.proxy, -plane.w, proxy);
    canvas_.draw(state, brick, *part, proxy);
  }
  pixels = canvas_.api.read_pixels(bounds, gradients_ ? Format::kRgba : Format::kIntensity);
}

}  // namespace cubesim::gl
