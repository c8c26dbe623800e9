// The poses of a mesh, while the shutter is open or over a series of frames.
#pragma once

#include "cube4/settings.hpp"
#include "scene/mesh.hpp"

namespace cubesim::cube4 {

class Motion {
 public:
  /// Keeps a reference to the mesh.
  Motion(const Mesh& mesh, const MotionSettings& settings);

  /// At the middle of one of `steps` equal parts of the time. It lasts until the next call.
  const Mesh& pose(int step, int steps);
  /// At a share of the time, likewise.
  const Mesh& pose_at(double time);
  /// Of all those poses.
  Bounds bounds(int steps);
  /// The longest way that any vertex goes.
  [[nodiscard]] double travel() const;

 private:
  const Mesh& mesh_;
  Mesh posed_;
  bool moves_;
  double radians_;
  glm::dvec3 axis_;
  glm::dvec3 pivot_;
  glm::dvec3 translation_;
};

}  // namespace cubesim::cube4
