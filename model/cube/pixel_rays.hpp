// The image's rays as one base plane sees them. This is where the voxel spacing folds into the
// view.
#pragma once

#include <glm/vec2.hpp>

#include "cube/frame.hpp"
#include "scene/scene.hpp"

namespace cubesim::cube {

class PixelRays {
 public:
  /// Keeps a reference to the scene.
  PixelRays(const Scene& scene, const Frame& frame, double depth)
      : scene_(scene),
        frame_(frame),
        depth_(depth),
        turned_(scene.camera),
        spacing_(frame.permute(scene.volume.spacing)) {
    for (glm::dvec3* vector :
         {&turned_.forward, &turned_.right, &turned_.down, &turned_.middle, &turned_.eye}) {
      *vector = frame.permute(*vector);
    }
  }

  /// Whether the pixel belongs to this base plane. In a parallel view all do.
  [[nodiscard]] bool enters_face(int x, int y) const {
    return !turned_.perspective ||
           Face::facing(scene_.camera.ray(x, y).direction / scene_.volume.spacing) == frame_.face;
  }

  /// The u and v of the pixel's ray at the depth. Not finite if it never gets there.
  [[nodiscard]] glm::dvec2 crossing(int x, int y) const {
    const Ray ray = turned_.ray(x, y);
    const glm::dvec3 origin = ray.origin / spacing_;
    const glm::dvec3 direction = ray.direction / spacing_;
    const double sign = frame_.face.reversed ? -1 : 1;
    return origin + direction * ((depth_ - (origin.z - frame_.base) * sign) / (direction.z * sign));
  }

 private:
  const Scene& scene_;
  Frame frame_;
  double depth_;
  /// In the frame's axes. Picking those for each pixel would take as long as the rest of the warp.
  Camera turned_;
  glm::dvec3 spacing_;
};

}  // namespace cubesim::cube
