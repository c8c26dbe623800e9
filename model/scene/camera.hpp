// The camera that every architecture shares. Voxel centres lie at index × spacing.
#pragma once

#include <glm/vec3.hpp>

#include <glm/mat3x3.hpp>

#include "params/table.hpp"
#include "scene/volume.hpp"

namespace cubesim {

enum class ViewFrame : std::uint8_t { kFile, kWorld };
enum class ViewFrom : std::uint8_t { kNone, kFront, kBack, kLeft, kRight, kTop, kBottom };

struct ViewSettings {
  double azimuth = 0;
  double elevation = 0;
  double roll = 0;
  double fov = 0;
  double zoom = 1;
  int image_size = 512;
  ViewFrame frame = ViewFrame::kFile;
  ViewFrom from = ViewFrom::kNone;
  /// Where image right, image down and the view lie along the volume's axes, with all angles at 0.
  /// It is no parameter: it follows from the two above and the volume's placement.
  glm::dmat3 basis{1};

  void bind(params::Table& table);
  [[nodiscard]] bool perspective() const;
  [[nodiscard]] bool in_world() const {
    return frame == ViewFrame::kWorld || from != ViewFrom::kNone;
  }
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
