#include "gl/view.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

namespace cubesim::gl {
namespace {

constexpr double kFarOverNear = 4096;

/// Times a point, how far it is from the middle in a direction.
glm::dvec4 along(const Scene& scene, glm::dvec3 direction) {
  return {direction * scene.volume.spacing, -glm::dot(direction, scene.camera.middle)};
}

}  // namespace

View::View(const Scene& scene, const Box& shown)
    : depth(along(scene, scene.camera.forward)),
      eye_distance(scene.camera.perspective ? glm::distance(scene.camera.eye, scene.camera.middle)
                                            : 0),
      voxel_depth(1 / glm::length(scene.camera.forward / scene.volume.spacing)) {
  const Camera& camera = scene.camera;
  const double half_span = camera.pixel_pitch * camera.image_size / 2;
  right_ = along(scene, camera.right) / half_span;
  up_ = along(scene, -camera.down) / half_span;
  const double middle = glm::dot(depth, glm::dvec4((shown.low + shown.high) / 2.0, 1));
  const double reach =
      glm::dot(glm::abs(glm::dvec3(depth)), shown.high - shown.low) / 2 + voxel_depth;
  near_ = middle - reach;
  far_ = middle + reach;
  if (camera.perspective)
    near_ = std::max(near_, (eye_distance + far_) / kFarOverNear - eye_distance);
}

// w is the distance from the eye over that of the middle, so a narrow view loses no precision.
glm::dmat4 View::to_clip(double near, double far) const {
  const double per_depth = eye_distance > 0 ? 1 / eye_distance : 0;
  const glm::dvec4 one(0, 0, 0, 1);
  const double near_w = 1 + near * per_depth;
  const double slope = (2 + (near + far) * per_depth) / (far - near);
  return glm::transpose(glm::dmat4(right_, up_, (depth - one * near) * slope - one * near_w,
                                   one + depth * per_depth));
}

double View::depth_at(double z, double near, double far) const {
  const double per_depth = eye_distance > 0 ? 1 / eye_distance : 0;
  const double slope = (2 + (near + far) * per_depth) / (far - near);
  return (z + 1 + near * (slope + per_depth)) / (slope - z * per_depth);
}

double View::to_window(double at) const {
  const double per_depth = eye_distance > 0 ? 1 / eye_distance : 0;
  return (at - near_) / (far_ - near_) * (1 + far_ * per_depth) / (1 + at * per_depth);
}

}  // namespace cubesim::gl
