// One distant white light that moves with the camera, and a two-sided Blinn-Phong surface:
//
//   colour × (ambient + diffuse × |N·L|) + specular × |N·H|^shininess
//
// H is the same for every ray. Where the data is flat there is no normal, and a sample takes the
// full diffuse term and no highlight.
#pragma once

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

  void bind(params::Table& table);
};

struct Lighting {
  Lighting(const LightSettings& settings, const Camera& camera);

  glm::dvec3 towards_light{};
  glm::dvec3 halfway{};
  double ambient;
  double diffuse;
  double specular;
  double shininess;
};

}  // namespace cubesim
