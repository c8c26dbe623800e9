// Finds the triangles near a triangle or along a ray. The tree's boxes are oriented, so the long,
// thin triangles of a tilted cylinder or a fan do not all seem to be near each other.
#pragma once

#include <glm/mat3x3.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "scene/mesh.hpp"

namespace cubesim::cube4 {

/// A triangle's normal, with twice its area for a length.
glm::dvec3 area_vector(const Triangle& triangle);
/// The two ends of its longest edge, and then its third corner.
Triangle longest_edge_first(Triangle triangle);

class TriangleTree {
 public:
  using Visit = std::function<void(std::uint32_t face)>;
  /// `along` is in lengths of the ray's direction. `leaves` says that the ray meets the back.
  using Hit = std::function<void(std::uint32_t face, double along, bool leaves)>;

  /// Keeps a reference to the mesh, which must have a triangle.
  explicit TriangleTree(const Mesh& mesh);

  /// Visits at least the triangles within `margin` of a shape, which may be a line or a point.
  void near(const Triangle& shape, double margin, const Visit& visit) const;
  /// Likewise for one of the mesh's own, but skips most of a large fan around one of its corners.
  void near_face(std::uint32_t face, double margin, const Visit& visit) const;
  /// Reports every crossing, in any order.
  void cast(glm::dvec3 from, glm::dvec3 direction, const Hit& hit) const;

 private:
  struct Node {
    glm::dmat3 to_box;
    Bounds box;
    std::uint32_t begin;  ///< In `order_`.
    std::uint32_t end;
    std::uint32_t children;  ///< The first of two, or 0 in a leaf.
    std::optional<std::uint32_t> hub;

    [[nodiscard]] bool reaches(const Triangle& shape, double margin) const;
  };

  void fit(Node& node) const;
  template <class Enters, class Leaf>
  void walk(Enters enters, Leaf leaf) const;

  const Mesh& mesh_;
  std::vector<std::uint32_t> order_;
  std::vector<Node> nodes_;
};

}  // namespace cubesim::cube4
