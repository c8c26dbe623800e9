// Proxy geometry: the polygons in which parallel planes meet a box.
#pragma once

#include <array>
#include <cstdint>

#include "gl/pipeline/api.hpp"

namespace cubesim::gl {

enum class ProxyMethod : std::uint8_t { kMcSlicing, kConvexHull, kTetrahedra, kRectangles };

/// Convex polygons, one after another.
struct Proxy {
  int polygons = 0;
  std::array<int, 6> corners;
  std::array<Vertex, 24> vertices;
  int operations = 0;  ///< The scalar arithmetic, comparisons and look-ups that finding them took.
};

/// For each set of corners beyond a plane, the edges that it crosses in turn, and then -1.
using SlicingTable = std::array<std::array<std::int8_t, 8>, 256>;
const SlicingTable& slicing_table();

class Slicer {
 public:
  /// The planes are where dot(normal, point) is constant.
  Slicer(const Box& box, glm::dvec3 normal);

  /// That constant, at the box's first and last corner.
  [[nodiscard]] double nearest() const { return nearest_; }
  [[nodiscard]] double furthest() const { return furthest_; }

  /// A rectangle is the same for every plane, and encloses the whole box. The others are exact.
  void slice(ProxyMethod method, double depth, Proxy& proxy) const;

 private:
  [[nodiscard]] int corners_beyond(double depth) const;
  [[nodiscard]] glm::dvec3 crossing(int from, int to, double depth) const;
  void by_table(double depth, Proxy& proxy) const;
  void by_sorting(double depth, Proxy& proxy) const;
  void by_tetrahedra(double depth, Proxy& proxy) const;
  void by_rectangle(double depth, Proxy& proxy) const;

  std::array<glm::dvec3, 8> corners_;
  std::array<double, 8> depths_;
  double nearest_;
  double furthest_;
  glm::dvec3 normal_;
  std::array<glm::dvec3, 2> across_;  ///< Of length 1, in the planes.
  const SlicingTable& table_ = slicing_table();
};

}  // namespace cubesim::gl
