// The camera that every architecture shares. Voxel centres lie at index × spacing.
#pragma once

#include <glm/vec3.hpp>

#include "params/table.hpp"
#include "scene/volume.hpp"

namespace cubesim {

struct ViewSettings {
  double azimuth = 0;
  double elevation = 0;
  double roll = 0;
  double fov = 0;
  double zoom = 1;
  int image_size = 512;

  void bind(params::Table& table);
  [[nodiscard]] bool perspective() const;
};

struct Ray {
  glm::dvec3 origin;     ///< The eye; in a parallel view, a point on the plane through the middle.
  glm::dvec3 direction;  ///< Not of unit length in perspective.
};

struct Camera {
  Camera(const ViewSettings& view, const Volume& volume);

  /// The ray through the centre of a pixel.
  [[nodiscard]] Ray ray(int x, int y) const {
    const double half = (image_size - 1) / 2.0;
    const glm::dvec3 point = middle + (right * (x - half) + down * (y - half)) * pixel_pitch;
    return perspective ? Ray{eye, point - eye} : Ray{point, forward};
  }

  glm::dvec3 forward{};
  glm::dvec3 right{};
  glm::dvec3 down{};
  glm::dvec3 middle;
  glm::dvec3 eye{};  ///< Only in perspective.
  bool perspective;
  int image_size;
  double pixel_pitch = 0;  ///< In the plane through the middle.
};

}  // namespace cubesim
