#include "scene/camera.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <cmath>

#include "scene/view_angles.hpp"

namespace cubesim {
namespace {

// Below this the eye is so far away that the rays are parallel to within rounding.
constexpr double kNarrowestFov = 1e-4;

}  // namespace

void ViewSettings::bind(params::Table& table) {
  table.add("view.frame", frame, {"file", "world"},
            "Whether the camera follows the file's axes, or the space that its header describes.");
  table.add(
      "view.from", from, {"none", "front", "back", "left", "right", "top", "bottom"},
      "An upright view of a patient in the world's frame, which azimuth and elevation then turn.");
  table.add("view.azimuth", azimuth, {-3600, 3600}, "degrees",
            "Turns the view about y. At 0, 0 it looks along +z, with x right and y down.");
  table.add("view.elevation", elevation, {-3600, 3600}, "degrees", "Tilts the view towards +y.");
  table.add("view.roll", roll, {-3600, 3600}, "degrees", "Turns the picture anticlockwise.");
  table.add("view.fov", fov, {0, 150}, "degrees", "Field of view; 0 is parallel projection.");
  table.add("view.zoom", zoom, {0.01, 100}, "",
            "The image spans the volume's diagonal divided by this.");
  table.add("image.size", image_size, {1, 8192}, "pixels", "Width and height of the picture.");
}

bool ViewSettings::perspective() const {
  return fov >= kNarrowestFov;
}

Camera::Camera(const ViewSettings& view, const Volume& volume)
    : middle(glm::dvec3(volume.size - 1) * volume.spacing / 2.0),
      perspective(view.perspective()),
      image_size(view.image_size) {
  const double roll = glm::radians(view.roll);
  forward = view_forward(view.azimuth, view.elevation);
  const glm::dvec3 level_right = view_level_right(view.azimuth);
  right = level_right * std::cos(roll) + glm::cross(forward, level_right) * std::sin(roll);
  down = glm::cross(forward, right);
  for (glm::dvec3* axis : {&forward, &right, &down}) *axis = view.basis * *axis;

  const double span = glm::length(glm::dvec3(volume.size) * volume.spacing) / view.zoom;
  pixel_pitch = span / image_size;
  if (perspective) eye = middle - forward * (span / 2 / std::tan(glm::radians(view.fov) / 2));
}

}  // namespace cubesim
