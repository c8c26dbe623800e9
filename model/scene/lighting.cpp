#include "scene/lighting.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <cmath>

namespace cubesim {

void LightSettings::bind(params::Table& table) {
  table.add("light.enabled", enabled, "False shows the transfer function's colours unlit.");
  table.add("light.azimuth", azimuth, {-90, 90}, "degrees",
            "How far the light stands to the right of the camera.");
  table.add("light.elevation", elevation, {-90, 90}, "degrees",
            "How far the light stands above the camera.");
  table.add("light.ambient", ambient, {0, 1}, "", "Light that reaches every sample.");
  table.add("light.diffuse", diffuse, {0, 1}, "", "Light on a surface that faces it.");
  table.add("light.specular", specular, {0, 1}, "", "Brightness of a highlight.");
  table.add("light.shininess", shininess, {1, 128}, "", "Exponent of the highlight.");
}

Lighting::Lighting(const LightSettings& settings, const Camera& camera)
    : ambient(settings.enabled ? settings.ambient : 1),
      diffuse(settings.enabled ? settings.diffuse : 0),
      specular(settings.enabled ? settings.specular : 0),
      shininess(settings.shininess) {
  const double azimuth = glm::radians(settings.azimuth);
  const double elevation = glm::radians(settings.elevation);
  const glm::dvec3 level = camera.right * std::sin(azimuth) - camera.forward * std::cos(azimuth);
  towards_light = level * std::cos(elevation) - camera.down * std::sin(elevation);
  halfway = glm::normalize(towards_light - camera.forward);
}

}  // namespace cubesim
