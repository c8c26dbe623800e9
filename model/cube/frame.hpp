// The coordinates of one base plane: u along a beam, v across the beams of a slice, and k the
// slice, counted from the base plane in the direction of the rays. Units are voxels.
#pragma once

#include <glm/common.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <cmath>
#include <string>

#include "scene/volume.hpp"

namespace cubesim::cube {

/// A face of the volume, by the rays that enter through it.
struct Face {
  int axis;
  bool reversed;  ///< The rays run against the axis.

  /// The face most nearly square to a direction in voxels. Ties go to z, then y.
  static Face facing(glm::dvec3 direction) {
    int axis = 2;
    for (const int other : {1, 0}) {
      if (std::abs(direction[other]) > std::abs(direction[axis]) * (1 + 1e-9)) axis = other;
    }
    return {axis, direction[axis] < 0};
  }
  [[nodiscard]] std::string name() const { return {reversed ? '-' : '+', "xyz"[axis]}; }
  bool operator==(const Face&) const = default;
};

struct Frame {
  /// The base plane lies `skipped` slices inside the face.
  Frame(Face entry, glm::ivec3 volume_size, int skipped = 0)
      : face(entry),
        axes(entry.axis == 0 ? 1 : 0, entry.axis == 2 ? 1 : 2, entry.axis),
        size(volume_size[axes.x], volume_size[axes.y], volume_size[axes.z] - skipped),
        base(entry.reversed ? size.z - 1 : skipped) {}

  /// For lengths along the axes, which have no sign.
  [[nodiscard]] glm::dvec3 permute(glm::dvec3 xyz) const {
    return {xyz[axes.x], xyz[axes.y], xyz[axes.z]};
  }
  [[nodiscard]] glm::dvec3 direction(glm::dvec3 xyz) const {
    return permute(xyz) * glm::dvec3(1, 1, face.reversed ? -1 : 1);
  }
  /// Of rays with this direction: how far they move along u and v in a slice.
  [[nodiscard]] glm::dvec2 slope(glm::dvec3 xyz) const {
    const glm::dvec3 along = direction(xyz);
    return glm::clamp(glm::dvec2(along) / along.z, -1.0, 1.0);
  }
  /// Along u, v and k, in the volume's finest spacing.
  [[nodiscard]] glm::dvec3 spacing(const Volume& volume) const {
    return permute(volume.spacing) / volume.finest_spacing();
  }
  [[nodiscard]] glm::dvec3 point(glm::dvec3 xyz) const {
    xyz[axes.z] -= base;
    return direction(xyz);
  }
  /// Where a depth lies on the volume's own axis.
  template <class T>
  [[nodiscard]] T coordinate(T depth) const {
    return face.reversed ? base - depth : base + depth;
  }
  /// The voxel's x, y and z.
  [[nodiscard]] glm::ivec3 address(int u, int v, int k) const {
    if (face.axis == 2) return {u, v, coordinate(k)};
    return face.axis == 1 ? glm::ivec3(u, coordinate(k), v) : glm::ivec3(coordinate(k), u, v);
  }

  Face face;
  glm::ivec3 axes;  ///< The volume's axes that u, v and k run along.
  glm::ivec3 size;  ///< Voxels along u, v and k.
  int base;         ///< The coordinate of slice 0.
};

}  // namespace cubesim::cube
