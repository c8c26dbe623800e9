// One distant white light that moves with the camera, and a two-sided Blinn-Phong surface:
//
//   colour × (ambient + diffuse × |N·L|) + specular × |N·H|^shininess
//
// H is the same for every ray. Where the data is flat there is no normal, and a sample takes the
// full diffuse term and no highlight. Each further light adds its own two terms, times its
// intensity.
#pragma once

#include <vector>

#include <glm/vec3.hpp>

#include "params/table.hpp"
#include "scene/camera.hpp"

namespace cubesim {

/// Data is flat where no component of its gradient reaches this, in 16-bit codes a voxel.
inline constexpr int kFlatGradient = 8;

struct LightSettings {
  bool enabled = true;
  double azimuth = -25;
  double elevation = 25;
  double ambient = 0.2;
  double diffuse = 0.75;
  double specular = 0.25;
  double shininess = 24;
  params::Points others{};  ///< Azimuth, elevation and intensity.

  void bind(params::Table& table);
};

struct Light {
  glm::dvec3 towards;
  glm::dvec3 halfway;
  double intensity;
};

struct Lighting {
  Lighting(const LightSettings& settings, const Camera& camera);

  /// In floating point, with all the lights. The normal can have any length, or none.
  [[nodiscard]] glm::dvec3 shade(glm::dvec3 colour, glm::dvec3 normal) const;

  glm::dvec3 towards_light{};
  glm::dvec3 halfway{};
  double ambient;
  double diffuse;
  double specular;
  double shininess;
  std::vector<Light> others;
};

}  // namespace cubesim
