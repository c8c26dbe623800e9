// Triangles. A line or a point is a triangle with corners in common.
#pragma once

#include <glm/common.hpp>
#include <glm/vec3.hpp>

#include <array>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

namespace cubesim {

using Triangle = std::array<glm::dvec3, 3>;

struct Bounds {
  glm::dvec3 low{std::numeric_limits<double>::max()};
  glm::dvec3 high{std::numeric_limits<double>::lowest()};

  void add(glm::dvec3 point) {
    low = glm::min(low, point);
    high = glm::max(high, point);
  }
  [[nodiscard]] glm::dvec3 extent() const { return high - low; }
  [[nodiscard]] glm::dvec3 middle() const { return low + extent() / 2.0; }
};

struct Mesh {
  [[nodiscard]] Triangle triangle(std::size_t index) const {
    const auto& [a, b, c] = triangles[index];
    return {vertices[a], vertices[b], vertices[c]};
  }
  /// Of the vertices that some triangle uses.
  [[nodiscard]] Bounds bounds() const {
    Bounds bounds;
    for (const auto& corners : triangles) {
      for (const std::uint32_t corner : corners) bounds.add(vertices[corner]);
    }
    return bounds;
  }
  void add(const Triangle& triangle) {
    const auto first = static_cast<std::uint32_t>(vertices.size());
    vertices.insert(vertices.end(), triangle.begin(), triangle.end());
    triangles.push_back({first, first + 1, first + 2});
  }

  std::vector<glm::dvec3> vertices;
  std::vector<std::array<std::uint32_t, 3>> triangles;
  std::string space{};  ///< "LPS" or "RAS", if its file says that it is in a patient's coordinates.
};

}  // namespace cubesim
