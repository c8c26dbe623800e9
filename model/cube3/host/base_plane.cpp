#include "cube3/host/base_plane.hpp"

#include <glm/common.hpp>
#include <glm/vec4.hpp>

#include "base/parallel.hpp"

namespace cubesim::cube3 {
namespace {

/// The colour that a value from the cone stands for.
glm::dvec3 display(const Pass& pass, glm::dvec4 value, glm::dvec2 ray) {
  switch (pass.scene.projection) {
    case Projection::kMin:
      return glm::dvec3((value.w - value.x) / kMaxVoxel);
    case Projection::kMax:
      return glm::dvec3(value.x / kMaxVoxel);
    case Projection::kXray: {
      // Each level of the cone halves its sum.
      const double step = pass.shading.step_length({pass.x.slope(ray.x), pass.y.slope(ray.y)});
      return glm::dvec3(value.x * (1 << cone_levels(pass.slices())) * step / pass.scene.xray_white);
    }
    default:
      return glm::dvec3(value) / double{kMaxVoxel};
  }
}

}  // namespace

void BasePlane::warp(Image& image, int threads) const {
  const Scene& scene = pass_.scene;
  const auto fetch = [&](int ray, int scanline) {
    if (ray < 0 || scanline < 0) return glm::dvec4(0);
    const Rgba& rgba = at(ray, scanline);
    return glm::dvec4(rgba[0], rgba[1], rgba[2], rgba[3]);
  };
  parallel_for(threads, image.size, [&](int y) {
    for (int x = 0; x < image.size; ++x) {
      const Ray ray = ray_in_voxels(scene, x, y);
      if (scene.camera.perspective && Face::facing(ray.direction) != pass_.view.frame.face) {
        continue;
      }
      const glm::dvec2 point =
          glm::dvec2(pass_.view.crossing(ray)) - glm::dvec2(pass_.x.origin(), pass_.y.origin());
      if (point.x <= -1 || point.y <= -1 || point.x >= pass_.rays() - 1 ||
          point.y >= pass_.scanlines() - 1) {
        continue;
      }
      const glm::ivec2 corner = glm::ivec2(point + 1.0) - 1;
      const glm::dvec2 along = point - glm::dvec2(corner);
      const auto row = [&](int scanline) {
        return glm::mix(fetch(corner.x, scanline), fetch(corner.x + 1, scanline), along.x);
      };
      image.set(x, y, display(pass_, glm::mix(row(corner.y), row(corner.y + 1), along.y), point));
    }
  });
}

}  // namespace cubesim::cube3
