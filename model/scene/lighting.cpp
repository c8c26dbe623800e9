#include "scene/lighting.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <cmath>

#include "base/error.hpp"

namespace cubesim {
namespace {

void check_light(const params::List& light) {
  if (light.size() != 3)
    throw InputError("it has {} numbers, and needs azimuth, elevation and intensity", light.size());
  if (std::abs(light[0]) > 90 || std::abs(light[1]) > 90)
    throw InputError("its angles must lie between -90 and 90 degrees");
  if (light[2] < 0 || light[2] > 1)
    throw InputError("an intensity of {} is not between 0 and 1", light[2]);
}

Light aimed(const Camera& camera, double azimuth_degrees, double elevation_degrees,
            double intensity) {
  const double azimuth = glm::radians(azimuth_degrees);
  const double elevation = glm::radians(elevation_degrees);
  const glm::dvec3 level = camera.right * std::sin(azimuth) - camera.forward * std::cos(azimuth);
  const glm::dvec3 towards = level * std::cos(elevation) - camera.down * std::sin(elevation);
  return {towards, glm::normalize(towards - camera.forward), intensity};
}

}  // namespace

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
  table.add("light.others", others, check_light, "[[azimuth, elevation, intensity], ...]",
            "Further lights, each with its share of the first one's brightness. The chips have "
            "only one.");
}

Lighting::Lighting(const LightSettings& settings, const Camera& camera)
    : ambient(settings.enabled ? settings.ambient : 1),
      diffuse(settings.enabled ? settings.diffuse : 0),
      specular(settings.enabled ? settings.specular : 0),
      shininess(settings.shininess) {
  const Light first = aimed(camera, settings.azimuth, settings.elevation, 1);
  towards_light = first.towards;
  halfway = first.halfway;
  for (const params::List& other : settings.others)
    others.push_back(aimed(camera, other[0], other[1], other[2]));
}

glm::dvec3 Lighting::shade(glm::dvec3 colour, glm::dvec3 normal) const {
  const double length = glm::length(normal);
  double facing = 0;
  double highlight = 0;
  const auto add = [&](const Light& light) {
    const auto cosine = [&](glm::dvec3 with) { return std::abs(glm::dot(normal, with)) / length; };
    facing += light.intensity * (length == 0 ? 1 : cosine(light.towards));
    if (length != 0) highlight += light.intensity * std::pow(cosine(light.halfway), shininess);
  };
  add({towards_light, halfway, 1});
  for (const Light& other : others) add(other);
  return glm::min(colour * (ambient + diffuse * facing) + specular * highlight, 1.0);
}

}  // namespace cubesim
