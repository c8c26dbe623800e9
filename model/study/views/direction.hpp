// A view direction, placed by the face of the volume that its middle ray enters. Frame times jump
// where that face changes, and in these coordinates the jumps lie at slopes of -1 and 1.
#pragma once

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include "cube/frame.hpp"
#include "scene/view_angles.hpp"

namespace cubesim::study {

/// From the volume's indices to the frame that azimuth and elevation are measured in.
struct ViewSpace {
  [[nodiscard]] glm::dvec3 from_voxels(glm::dvec3 along) const {
    return glm::transpose(basis) * (along * spacing);
  }
  [[nodiscard]] glm::dvec3 to_voxels(glm::dvec3 along) const { return basis * along / spacing; }

  glm::dvec3 spacing;
  glm::dmat3 basis;
};

struct Direction {
  /// Just within the face. Angles have six decimals, so that they can be printed and typed.
  static Direction on_face(cube::Face face, glm::dvec2 slope, const ViewSpace& space) {
    constexpr double kEdge = 1 - 2e-6;
    const glm::ivec3 axes = cube::Frame(face, glm::ivec3(1)).axes;
    glm::dvec3 forward;
    forward[axes.x] = std::clamp(slope.x, -kEdge, kEdge);
    forward[axes.y] = std::clamp(slope.y, -kEdge, kEdge);
    forward[axes.z] = face.reversed ? -1 : 1;
    forward = space.from_voxels(forward);
    const auto rounded = [](double degrees) {
      return std::round(degrees * 1e6) / 1e6 + 0.0;  // The sum has no -0.
    };
    return at(rounded(azimuth_of(forward)), rounded(elevation_of(forward)), space);
  }

  static Direction at(double azimuth, double elevation, const ViewSpace& space) {
    const glm::dvec3 in_voxels = space.to_voxels(view_forward(azimuth, elevation));
    const cube::Face face = cube::Face::facing(in_voxels);
    return {azimuth, elevation, face, cube::Frame(face, glm::ivec3(1)).slope(in_voxels),
            glm::normalize(in_voxels)};
  }

  double azimuth;
  double elevation;
  cube::Face face;
  glm::dvec2 slope;
  glm::dvec3 unit;  ///< In voxels.
};

}  // namespace cubesim::study
