#include "study/serve/object_space.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "scene/view_angles.hpp"

namespace cubesim::study {
namespace {

/// From object space to image right, image down and the view.
const glm::dvec3 kToView(1, -1, -1);
constexpr double kStepsADegree = 1000;

// Adding 0 turns -0 into 0.
double rounded_to(double value, double steps_a_unit) {
  return std::round(value * steps_a_unit) / steps_a_unit + 0.0;
}

double in_degrees(double radians) {
  return rounded_to(glm::degrees(radians), kStepsADegree);
}

/// The parameter's own angle, with all its decimals, if that is the camera's but for a float's
/// error. The slowest views are narrower than the rounding.
double given_or_rounded(double degrees, double given) {
  const bool same = std::abs(std::remainder(degrees - given, 360)) < 2e-4;
  return same ? given : rounded_to(degrees, kStepsADegree);
}

glm::dvec3 unit_vector(glm::dvec3 vector, const char* what) {
  const double length = glm::length(vector);
  if (!(length > 0) || !std::isfinite(length)) throw InputError("{} is no direction", what);
  return vector / length;
}

}  // namespace

ObjectSpace::ObjectSpace(const Volume& volume, const ViewSettings& view)
    : volume_(volume), to_axes_(view.basis[0], -view.basis[1], -view.basis[2]) {}

ObjectCamera ObjectSpace::camera(const Camera& camera) const {
  return {direction(camera.forward),
          camera.perspective ? std::optional(direction(camera.eye - camera.middle)) : std::nullopt,
          -direction(camera.down), camera.pixel_pitch * camera.image_size, camera.image_size};
}

void ObjectSpace::set_camera(const ObjectCamera& camera, ViewSettings& view) const {
  if (!(camera.span > 0) || !std::isfinite(camera.span))
    throw InputError("the camera's span, {}, is no length", camera.span);
  const glm::dvec3 forward =
      kToView * (camera.eye ? unit_vector(-*camera.eye, "the camera's eye")
                            : unit_vector(camera.direction, "the camera's direction"));
  const glm::dvec3 right =
      unit_vector(glm::cross(-kToView * camera.up, forward), "across its view, the camera's up");
  view.azimuth = given_or_rounded(azimuth_of(forward), view.azimuth);
  view.elevation = given_or_rounded(elevation_of(forward), view.elevation);
  const glm::dvec3 level = view_level_right(view.azimuth);
  view.roll =
      in_degrees(std::atan2(glm::dot(right, glm::cross(forward, level)), glm::dot(right, level)));

  // These are the ranges of view.fov, view.zoom and image.size.
  constexpr double kWidest = 150;
  const double distance = camera.eye ? glm::length(*camera.eye) : HUGE_VAL;
  const double diagonal = glm::length(glm::dvec3(volume_.size) * volume_.spacing);
  const double span = std::min(camera.span, 2 * distance * std::tan(glm::radians(kWidest / 2)));
  const double zoom = std::clamp(diagonal / span, 0.01, 100.0);
  view.zoom = rounded_to(zoom, std::pow(10, 4 - std::floor(std::log10(zoom))));
  view.fov = std::min(in_degrees(2 * std::atan(diagonal / view.zoom / 2 / distance)), kWidest);
  view.image_size = std::clamp(camera.pixels, 1, 8192);
}

std::vector<ObjectLight> ObjectSpace::lights(const Lighting& lighting) const {
  std::vector<ObjectLight> all = {{direction(lighting.towards_light), 1}};
  for (const Light& other : lighting.others)
    all.push_back({direction(other.towards), other.intensity});
  return all;
}

void ObjectSpace::set_lights(std::vector<ObjectLight> lights, SceneSettings& settings) const {
  std::erase_if(lights, [](const ObjectLight& light) { return !(light.intensity > 0); });
  std::ranges::stable_sort(lights, std::greater(), &ObjectLight::intensity);
  LightSettings& light = settings.light;
  const double brightest = lights.empty() ? 0 : rounded_to(lights.front().intensity, 1e5);
  light.diffuse = std::min(light.diffuse * brightest, 1.0);
  light.specular = std::min(light.specular * brightest, 1.0);

  const Camera camera(settings.view, volume_);
  light.others.clear();
  for (const auto& [towards, intensity] : lights) {
    glm::dvec3 along_axes = to_axes_ * unit_vector(towards, "a light's direction");
    // Surfaces are two-sided, so a light behind the volume is as good as one opposite to it.
    if (glm::dot(along_axes, camera.forward) > 1e-6) along_axes = -along_axes;
    const double right = glm::dot(along_axes, camera.right);
    const double near = std::abs(glm::dot(along_axes, camera.forward));
    light.others.push_back(
        {in_degrees(std::atan2(right, near)),
         in_degrees(std::atan2(-glm::dot(along_axes, camera.down), std::hypot(right, near))),
         rounded_to(intensity / lights.front().intensity, 1e4)});
  }
  if (lights.empty()) return;
  light.azimuth = light.others.front()[0];
  light.elevation = light.others.front()[1];
  light.others.erase(light.others.begin());
}

glm::dvec4 ObjectSpace::plane(const params::List& cut) const {
  const glm::dvec3 normal(cut[0], cut[1], cut[2]);
  return glm::dvec4(direction(normal), cut[3] * volume_.finest_spacing()) / glm::length(normal);
}

params::List ObjectSpace::cut(glm::dvec4 plane) const {
  const glm::dvec3 normal = to_axes_ * unit_vector(glm::dvec3(plane), "a plane's normal");
  return {rounded_to(normal.x, 1e6), rounded_to(normal.y, 1e6), rounded_to(normal.z, 1e6),
          rounded_to(plane.w / glm::length(glm::dvec3(plane)) / volume_.finest_spacing(), 1e4)};
}

}  // namespace cubesim::study
