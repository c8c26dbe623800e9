#include "gl/slicer.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>

#include "gl/cube_edges.hpp"

namespace cubesim::gl {
namespace {

/// Six around the diagonal from corner 0 to corner 7.
constexpr std::array<std::array<int, 4>, 6> kTetrahedra = {
    {{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}}};

// The operations of each step, counted from the code below.
constexpr int kCornerTests = 8;
constexpr int kCrossing = 12;
constexpr int kCentre = 4;
constexpr int kSumAndAngle = 3 + 3 + 2 * 5 + 7;
constexpr int kTetrahedronCase = 4 + 1;
constexpr int kRectangle =
    27 + 2 * 11 + 4 * 6 + 2;  // Centre, sides, corners and the test of depth.

struct TetrahedronCase {
  int edges = 0;
  std::array<std::array<int, 2>, 4> ends{};
};

constexpr std::array<TetrahedronCase, 16> tetrahedron_cases() {
  std::array<TetrahedronCase, 16> cases{};
  for (int beyond = 0; beyond < 16; ++beyond) {
    TetrahedronCase& each = cases[beyond];
    for (int from = 0; from < 4; ++from) {
      for (int to = 0; to < 4; ++to) {
        if ((beyond >> from & 1) != 0 && (beyond >> to & 1) == 0)
          each.ends[each.edges++] = {std::min(from, to), std::max(from, to)};
      }
    }
    if (each.edges == 4) std::swap(each.ends[2], each.ends[3]);  // So that they go round.
  }
  return cases;
}

/// Rises with the angle, and needs no arc tangent.
double pseudo_angle(double x, double y) {
  const double size = std::abs(x) + std::abs(y);
  return size == 0 ? 0 : std::copysign(1 - x / size, y);
}

}  // namespace

const SlicingTable& slicing_table() {
  static const SlicingTable table = [] {
    SlicingTable rows{};
    for (int corners = 0; corners < 256; ++corners) {
      rows[corners].fill(-1);
      const std::vector<std::vector<int>> loops = edge_loops(corners);
      // No plane gives any other.
      if (loops.size() == 1 && loops[0].size() <= 6)
        std::ranges::copy(loops[0], rows[corners].begin());
    }
    return rows;
  }();
  return table;
}

Slicer::Slicer(const Box& box, glm::dvec3 normal) : normal_(normal) {
  for (int corner = 0; corner < 8; ++corner) {
    for (int axis = 0; axis < 3; ++axis)
      corners_[corner][axis] = ((corner >> axis & 1) != 0 ? box.high : box.low)[axis];
    depths_[corner] = glm::dot(normal, corners_[corner]);
  }
  nearest_ = std::ranges::min(depths_);
  furthest_ = std::ranges::max(depths_);
  const glm::dvec3 unit = glm::normalize(normal);
  across_[0] = glm::normalize(
      glm::cross(std::abs(unit.y) < 0.9 ? glm::dvec3(0, 1, 0) : glm::dvec3(0, 0, 1), unit));
  across_[1] = glm::cross(unit, across_[0]);
}

inline int Slicer::corners_beyond(double depth) const {
  int beyond = 0;
  for (int corner = 0; corner < 8; ++corner)
    beyond |= static_cast<int>(depths_[corner] > depth) << corner;
  return beyond;
}

inline glm::dvec3 Slicer::crossing(int from, int to, double depth) const {
  return corners_[from] + (corners_[to] - corners_[from]) *
                              ((depth - depths_[from]) / (depths_[to] - depths_[from]));
}

void Slicer::by_table(double depth, Proxy& proxy) const {
  const auto& edges = table_[corners_beyond(depth)];
  int count = 0;
  for (; edges[count] >= 0; ++count) {
    const auto [from, to] = kEdgeCorners[edges[count]];
    proxy.vertices[count] = Vertex(crossing(from, to, depth), 1);
  }
  proxy.corners[0] = count;
  proxy.polygons = count > 0 ? 1 : 0;
  proxy.operations = kCornerTests + 1 + count * kCrossing;
}

void Slicer::by_sorting(double depth, Proxy& proxy) const {
  const int beyond = corners_beyond(depth);
  std::array<glm::dvec3, 6> points;
  glm::dvec3 sum(0);
  int count = 0;
  for (const auto [from, to] : kEdgeCorners) {
    if (((beyond >> from ^ beyond >> to) & 1) != 0)
      sum += points[count++] = crossing(from, to, depth);
  }
  proxy.corners[0] = count;
  proxy.polygons = count > 0 ? 1 : 0;
  const glm::dvec3 centre = sum * (1.0 / std::max(count, 1));
  std::array<double, 6> angles;
  int comparisons = 0;
  for (int point = 0; point < count; ++point) {
    const glm::dvec3 out = points[point] - centre;
    const double angle = pseudo_angle(glm::dot(out, across_[0]), glm::dot(out, across_[1]));
    int place = point;
    for (; place > 0 && angles[place - 1] > angle; --place) {
      angles[place] = angles[place - 1];
      proxy.vertices[place] = proxy.vertices[place - 1];
    }
    comparisons += point - place + (place > 0 ? 1 : 0);
    angles[place] = angle;
    proxy.vertices[place] = Vertex(points[point], 1);
  }
  proxy.operations = kCornerTests + static_cast<int>(kEdgeCorners.size()) + kCentre +
                     count * (kCrossing + kSumAndAngle) + comparisons;
}

void Slicer::by_tetrahedra(double depth, Proxy& proxy) const {
  static constexpr std::array<TetrahedronCase, 16> kCases = tetrahedron_cases();
  const int beyond = corners_beyond(depth);
  int polygons = 0;
  int count = 0;
  for (const std::array<int, 4>& corners : kTetrahedra) {
    int key = 0;
    for (int corner = 0; corner < 4; ++corner) key |= (beyond >> corners[corner] & 1) << corner;
    const TetrahedronCase& crossed = kCases[key];
    if (crossed.edges == 0) continue;
    proxy.corners[polygons++] = crossed.edges;
    for (int edge = 0; edge < crossed.edges; ++edge) {
      const auto [from, to] = crossed.ends[edge];
      proxy.vertices[count++] = Vertex(crossing(corners[from], corners[to], depth), 1);
    }
  }
  proxy.polygons = polygons;
  proxy.operations =
      kCornerTests + static_cast<int>(kTetrahedra.size()) * kTetrahedronCase + count * kCrossing;
}

void Slicer::by_rectangle(double depth, Proxy& proxy) const {
  const glm::dvec3 half = (corners_[7] - corners_[0]) / 2.0;
  glm::dvec3 centre = corners_[0] + half;
  centre += normal_ * ((depth - glm::dot(normal_, centre)) / glm::dot(normal_, normal_));
  const glm::dvec3 right = across_[0] * glm::dot(glm::abs(across_[0]), half);
  const glm::dvec3 up = across_[1] * glm::dot(glm::abs(across_[1]), half);
  int count = 0;
  for (const glm::dvec3& out : {-right - up, right - up, right + up, up - right})
    proxy.vertices[count++] = Vertex(centre + out, 1);
  proxy.corners[0] = count;
  proxy.polygons = depth >= nearest_ && depth < furthest_ ? 1 : 0;
  proxy.operations = kRectangle;
}

void Slicer::slice(ProxyMethod method, double depth, Proxy& proxy) const {
  switch (method) {
    case ProxyMethod::kMcSlicing:
      return by_table(depth, proxy);
    case ProxyMethod::kConvexHull:
      return by_sorting(depth, proxy);
    case ProxyMethod::kTetrahedra:
      return by_tetrahedra(depth, proxy);
    default:
      return by_rectangle(depth, proxy);
  }
}

}  // namespace cubesim::gl
