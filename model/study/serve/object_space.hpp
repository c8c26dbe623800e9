// Between a viewer's geometry and the parameters that say the same.
//
// Object space has its origin in the volume's middle, and the file's units of length. A camera that
// looks along -z with y up sees the view of azimuth 0 and elevation 0.
#pragma once

#include <glm/glm.hpp>

#include <optional>
#include <vector>

#include "scene/scene.hpp"

namespace cubesim::study {

/// A square picture around the origin.
struct ObjectCamera {
  glm::dvec3 direction;           ///< Of the view. With an eye, it is towards the origin.
  std::optional<glm::dvec3> eye;  ///< In perspective.
  glm::dvec3 up;
  double span;
  int pixels;
};

struct ObjectLight {
  glm::dvec3 towards;
  double intensity;
};

/// The setters round, so that what has passed through a viewer's floats gives the parameters back.
class ObjectSpace {
 public:
  ObjectSpace(const Volume& volume, const ViewSettings& view);

  /// From the volume's axes.
  [[nodiscard]] glm::dvec3 direction(glm::dvec3 along_axes) const { return along_axes * to_axes_; }

  [[nodiscard]] ObjectCamera camera(const Camera& camera) const;
  void set_camera(const ObjectCamera& camera, ViewSettings& view) const;

  [[nodiscard]] std::vector<ObjectLight> lights(const Lighting& lighting) const;
  /// After the camera, with which the parameters' lights move.
  void set_lights(std::vector<ObjectLight> lights, SceneSettings& settings) const;

  /// A half-space shows where ax + by + cz + d is positive.
  [[nodiscard]] glm::dvec4 plane(const params::List& cut) const;
  [[nodiscard]] params::List cut(glm::dvec4 plane) const;

 private:
  const Volume& volume_;
  glm::dmat3 to_axes_;
};

}  // namespace cubesim::study
