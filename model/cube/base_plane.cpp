#include "cube/base_plane.hpp"

#include <glm/common.hpp>
#include <glm/vec4.hpp>

#include "base/parallel.hpp"

namespace cubesim::cube {
namespace {

/// The colour that a machine's pixel stands for.
glm::dvec3 display(const Scene& scene, const BasePlane::Shape& shape, glm::dvec4 value,
                   glm::dvec2 ray) {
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
  parallel_for(threads, image.size, [&](int y) {
    for (int x = 0; x < image.size; ++x) {
      const Ray ray = ray_in_voxels(scene, x, y);
      if (scene.camera.perspective && Face::facing(ray.direction) != shape_.frame.face) continue;
      const glm::dvec2 point =
          glm::dvec2(crossing(shape_.frame, shape_.depth, ray)) - glm::dvec2(shape_.origin);
      if (point.x <= -1 || point.y <= -1 || point.x >= shape_.size.x - 1 ||
          point.y >= shape_.size.y - 1) {
        continue;
      }
      const glm::ivec2 corner = glm::ivec2(point + 1.0) - 1;
      const glm::dvec2 along = point - glm::dvec2(corner);
      const auto row = [&](int scanline) {
        return glm::mix(fetch(corner.x, scanline), fetch(corner.x + 1, scanline), along.x);
      };
      image.set(x, y,
                display(scene, shape_, glm::mix(row(corner.y), row(corner.y + 1), along.y), point));
    }
  });
}

}  // namespace cubesim::cube
