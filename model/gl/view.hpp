// The scene's camera as OpenGL matrices. Object space is the volume's voxel indices.
#pragma once

#include <glm/mat4x4.hpp>

#include "scene/scene.hpp"

namespace cubesim::gl {

/// Depths are along the view, from the plane through the volume's middle, in the volume's units.
class View {
 public:
  /// All of `shown` lies between its near and far planes, unless it comes too near the eye.
  View(const Scene& scene, const Box& shown);

  /// For other near and far planes.
  [[nodiscard]] glm::dmat4 to_clip(double near, double far) const;
  [[nodiscard]] glm::dmat4 to_clip() const { return to_clip(near_, far_); }
  /// The depth at a z, from -1 to 1, that to_clip(near, far) gives.
  [[nodiscard]] double depth_at(double z, double near, double far) const;
  /// What the depth buffer holds for a depth, and the reverse.
  [[nodiscard]] double to_window(double at) const;
  [[nodiscard]] double from_window(double z) const { return depth_at(2 * z - 1, near_, far_); }

  glm::dvec4 depth;     ///< Times a point, its depth.
  double eye_distance;  ///< From the middle; 0 in a parallel view.
  double voxel_depth;   ///< The depth in which the middle ray goes one voxel.

 private:
  glm::dvec4 right_;
  glm::dvec4 up_;
  double near_;
  double far_;
};

}  // namespace cubesim::gl
