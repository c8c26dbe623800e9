#include "cube/base_plane.hpp"

#include <glm/common.hpp>
#include <glm/vec4.hpp>

#include <vector>

#include "base/parallel.hpp"
#include "cube/pixel_rays.hpp"

namespace cubesim::cube {
namespace {

/// The colour that a machine's pixel stands for.
[[gnu::always_inline]] inline glm::dvec3 display(const Scene& scene, const BasePlane::Shape& shape,
                                                 glm::dvec4 value, glm::dvec2 ray) {
  switch (scene.projection) {
    case Projection::kMin:
      return glm::dvec3((value.w - value.x) / kMaxVoxel);
    case Projection::kMax:
      return glm::dvec3(value.x / kMaxVoxel);
    case Projection::kXray:
      return glm::dvec3(value.x * shape.integral(ray) / scene.xray_white);
    case Projection::kOpacity:
      return glm::dvec3(value.w / kMaxVoxel);
    default:
      return glm::dvec3(value) / double{kMaxVoxel};
  }
}

}  // namespace

void BasePlane::warp(const Scene& scene, Image& image, int threads) const {
  const auto fetch = [&](int ray, int scanline) {
    if (ray < 0 || scanline < 0) return glm::dvec4(0);
    const Rgba& rgba = pixels_[index(ray, scanline)];
    return glm::dvec4(rgba[0], rgba[1], rgba[2], rgba[3]);
  };
  const PixelRays rays(scene, shape_.frame, shape_.depth);
  parallel_for(threads, image.size, [&](int y) {
    // In a loop of their own, the pixels' divisions overlap.
    std::vector<glm::dvec2> points(image.size);
    for (int x = 0; x < image.size; ++x)
      points[x] = rays.crossing(x, y) - glm::dvec2(shape_.origin);
    for (int x = 0; x < image.size; ++x) {
      const glm::dvec2 point = points[x];
      const bool inside = point.x > -1 && point.y > -1 && point.x < shape_.size.x - 1 &&
                          point.y < shape_.size.y - 1;
      if (!inside || !rays.enters_face(x, y)) continue;
      const glm::ivec2 corner = glm::ivec2(point + 1.0) - 1;
      const glm::dvec2 along = point - glm::dvec2(corner);
      const auto row = [&](int scanline) {
        return glm::mix(fetch(corner.x, scanline), fetch(corner.x + 1, scanline), along.x);
      };
      const glm::dvec4 value = glm::mix(row(corner.y), row(corner.y + 1), along.y);
      image.set(x, y, display(scene, shape_, value, point));
    }
  });
}

}  // namespace cubesim::cube
