#include "cube4/host/solid/triangle_tree.hpp"

#include <glm/ext/matrix_transform.hpp>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cubesim::cube4 {
namespace {

constexpr std::uint32_t kLeafTriangles = 8;
constexpr std::uint32_t kLargeFan = 32;

/// Rows along the longest edge, across it, and along the normal.
glm::dmat3 box_axes(const Triangle& triangle) {
  const Triangle turned = longest_edge_first(triangle);
  const glm::dvec3 edge = turned[1] - turned[0];
  if (glm::length(edge) < 1e-12) return glm::identity<glm::dmat3>();
  const glm::dvec3 x = glm::normalize(edge);
  glm::dvec3 z = glm::cross(x, turned[2] - turned[0]);
  if (glm::length(z) < 1e-9) {
    z = glm::cross(x, std::abs(x.x) < 0.5 ? glm::dvec3(1, 0, 0) : glm::dvec3(0, 1, 0));
  }
  const glm::dvec3 y = glm::normalize(glm::cross(z, x));
  return glm::transpose(glm::dmat3(x, y, glm::cross(x, y)));
}

}  // namespace

glm::dvec3 area_vector(const Triangle& triangle) {
  return glm::cross(triangle[1] - triangle[0], triangle[2] - triangle[0]);
}

Triangle longest_edge_first(Triangle triangle) {
  const auto opposite = [&](int corner) {
    const glm::dvec3 edge = triangle[(corner + 1) % 3] - triangle[(corner + 2) % 3];
    return glm::dot(edge, edge);
  };
  for (const int corner : {0, 1}) {
    if (opposite(corner) > opposite(2)) std::swap(triangle[corner], triangle[2]);
  }
  return triangle;
}

TriangleTree::TriangleTree(const Mesh& mesh) : mesh_(mesh), order_(mesh.triangles.size()) {
  std::iota(order_.begin(), order_.end(), 0);
  std::vector<glm::vec3> centres;
  centres.reserve(order_.size());
  for (const std::uint32_t face : order_) {
    const auto [a, b, c] = mesh.triangle(face);
    centres.emplace_back(a + b + c);
  }
  const auto add = [&](std::uint32_t begin, std::uint32_t end) {
    nodes_.push_back({glm::dmat3(1), {}, begin, end, 0, {}});
    fit(nodes_.back());
  };
  add(0, static_cast<std::uint32_t>(order_.size()));
  for (std::vector<std::uint32_t> pending = {0}; !pending.empty();) {
    Node& node = nodes_[pending.back()];
    pending.pop_back();
    const std::uint32_t begin = node.begin;
    const std::uint32_t end = node.end;
    if (end - begin <= kLeafTriangles) continue;
    Bounds spread;
    for (std::uint32_t at = begin; at < end; ++at) spread.add(centres[order_[at]]);
    const glm::dvec3 extent = spread.extent();
    const int axis = extent.x > std::max(extent.y, extent.z) ? 0 : extent.y > extent.z ? 1 : 2;
    const std::uint32_t middle = std::midpoint(begin, end);
    std::nth_element(
        order_.begin() + begin, order_.begin() + middle, order_.begin() + end,
        [&](std::uint32_t a, std::uint32_t b) { return centres[a][axis] < centres[b][axis]; });
    node.children = static_cast<std::uint32_t>(nodes_.size());
    pending.insert(pending.end(), {node.children, node.children + 1});
    add(begin, middle);
    add(middle, end);
  }
}

/// Takes the mesh's axes or those of one triangle, whichever give the box less surface.
void TriangleTree::fit(Node& node) const {
  const std::span<const std::uint32_t> faces(&order_[node.begin], node.end - node.begin);
  const glm::dmat3 axes = box_axes(mesh_.triangle(faces[faces.size() / 2]));
  Bounds turned;
  for (const std::uint32_t face : faces) {
    for (const glm::dvec3& corner : mesh_.triangle(face)) {
      node.box.add(corner);
      turned.add(axes * corner);
    }
  }
  const auto surface = [](glm::dvec3 size) { return size.x * (size.y + size.z) + size.y * size.z; };
  if (surface(turned.extent()) < surface(node.box.extent())) {
    node.to_box = axes;
    node.box = turned;
  }
  if (faces.size() < kLargeFan) return;
  for (const std::uint32_t vertex : mesh_.triangles[faces.front()]) {
    const auto uses = [&](std::uint32_t face) {
      return std::ranges::count(mesh_.triangles[face], vertex) > 0;
    };
    if (std::ranges::all_of(faces, uses)) node.hub = vertex;
  }
}

bool TriangleTree::Node::reaches(const Triangle& shape, double margin) const {
  for (int axis = 0; axis < 3; ++axis) {
    const glm::dvec3 row(to_box[0][axis], to_box[1][axis], to_box[2][axis]);
    const double a = glm::dot(row, shape[0]);
    const double b = glm::dot(row, shape[1]);
    const double c = glm::dot(row, shape[2]);
    if (std::min({a, b, c}) > box.high[axis] + margin) return false;
    if (std::max({a, b, c}) < box.low[axis] - margin) return false;
  }
  return true;
}

template <class Enters, class Leaf>
void TriangleTree::walk(Enters enters, Leaf leaf) const {
  std::array<std::uint32_t, 40> stack{};  // Each level halves a count of 32 bits.
  for (int depth = 1; depth > 0;) {
    const Node& node = nodes_[stack[--depth]];
    if (!enters(node)) continue;
    if (node.children == 0) {
      for (std::uint32_t at = node.begin; at < node.end; ++at) leaf(order_[at]);
    } else {
      stack[depth++] = node.children;
      stack[depth++] = node.children + 1;
    }
  }
}

void TriangleTree::near(const Triangle& shape, double margin, const Visit& visit) const {
  walk([&](const Node& node) { return node.reaches(shape, margin); }, std::cref(visit));
}

void TriangleTree::near_face(std::uint32_t face, double margin, const Visit& visit) const {
  const Triangle shape = mesh_.triangle(face);
  const auto enters = [&](const Node& node) {
    if (node.hub && std::ranges::count(mesh_.triangles[face], *node.hub) > 0) return false;
    return node.reaches(shape, margin);
  };
  walk(enters, std::cref(visit));
}

void TriangleTree::cast(glm::dvec3 from, glm::dvec3 direction, const Hit& hit) const {
  const auto enters = [&](const Node& node) {
    constexpr double kRounding = 1e-12;
    const glm::dvec3 start = node.to_box * from;
    const glm::dvec3 pace = 1.0 / (node.to_box * direction);
    const glm::dvec3 low = (node.box.low - kRounding - start) * pace;
    const glm::dvec3 high = (node.box.high + kRounding - start) * pace;
    const glm::dvec3 in = glm::min(low, high);
    const glm::dvec3 out = glm::max(low, high);
    return std::max({0.0, in.x, in.y, in.z}) <= std::min({out.x, out.y, out.z});
  };
  walk(enters, [&](std::uint32_t face) {
    Triangle seen = mesh_.triangle(face);
    for (glm::dvec3& corner : seen) corner -= from;
    // Two triangles get exactly opposite figures for the edge between them, so no ray slips
    // through.
    const auto side = [&](int a, int b) {
      return glm::dot(direction, glm::cross(seen[a], seen[b]));
    };
    const glm::dvec3 weights(side(1, 2), side(2, 0), side(0, 1));
    if (weights.x * weights.y <= 0 || weights.x * weights.z <= 0) return;
    const glm::dvec3 at = weights.x * seen[0] + weights.y * seen[1] + weights.z * seen[2];
    const double along = glm::dot(at, direction) / (weights.x + weights.y + weights.z) /
                         glm::dot(direction, direction);
    if (along > 0) hit(face, along, weights.x > 0);
  });
}

}  // namespace cubesim::cube4
