// Turns Inventor's traversal state into the picture that a volume needs.
#pragma once

#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include <optional>
#include <string>
#include <vector>

#include "inventor/volume_kit.hpp"

class SoState;

namespace cubesim::inventor {

/// How a volume's object space lies in a window.
struct Placement {
  /// Gives nothing if the transform or the camera flattens everything. An eye at the volume's very
  /// middle, through which the picture's plane passes, steps back a little.
  static std::optional<Placement> from(SoState* state, const Description& volume);

  /// The ray through a point of the viewport, whose edges are at -1 and 1, is in object space
  /// origin + t * direction. There t is the depth in front of the camera.
  [[nodiscard]] glm::dvec3 origin(double x, double y) const;
  [[nodiscard]] glm::dvec3 direction(double x, double y) const;
  [[nodiscard]] bool perspective() const { return projection[2][3] != 0; }

  glm::dmat4 projection;
  glm::dmat4 to_eye;
  glm::dmat4 from_eye;
  glm::ivec4 viewport;  ///< Left, bottom, width and height.
};

/// What a picture is asked for with, in object space.
struct View {
  View() = default;
  View(SoState* state, const Placement& placement, const Description& volume);

  /// Whether the two differ by no more than the rounding in Inventor's matrices.
  [[nodiscard]] bool matches(const View& other) const;

  glm::dvec3 direction{};
  glm::dvec3 up{};
  double distance = 0;  ///< From the eye to the origin. It is 0 in a parallel view.
  double span = 0;
  int pixels = 0;
  std::vector<glm::dvec4> lights;  ///< The direction towards each and its intensity.
  std::vector<glm::dvec4> planes;
  std::vector<std::string> notes;
};

}  // namespace cubesim::inventor
