#include "cube4/host/solid/stitch.hpp"

#include <glm/geometric.hpp>

#include <map>

#include "cube4/host/solid/edges.hpp"
#include "cube4/host/solid/triangle_tree.hpp"

namespace cubesim::cube4 {
namespace {

constexpr double kWidestCrack = 1e-3;  // Of the mesh's size.
constexpr double kCrackAspect = 0.05;  // Of the edge's length.

using VertexPair = std::pair<std::uint32_t, std::uint32_t>;
/// The vertices to put into each edge, from its lower end to its higher.
using Junctions = std::map<VertexPair, std::vector<std::uint32_t>>;

/// A mesh's open edges, and a tree of their ends.
class Rim {
 public:
  Rim(const Mesh& mesh, double least, double most) : least_(least), most_(most) {
    Edges(mesh.triangles).for_each([&](std::span<const HalfEdge> edge) {
      const auto same_face = [&](const HalfEdge& half) { return half.apex == edge[0].apex; };
      if (edge.size() % 2 != 0 || std::ranges::all_of(edge, same_face))
        edges_.emplace_back(edge[0].low, edge[0].high);
    });
    if (edges_.empty()) return;
    ends_.vertices = mesh.vertices;
    reaches_.resize(mesh.vertices.size());
    for (const VertexPair& edge : edges_) {
      for (const std::uint32_t end : {edge.first, edge.second}) {
        if (reaches_[end] == 0) ends_.triangles.push_back({end, end, end});
        reaches_[end] = std::min(reaches_[end] == 0 ? most : reaches_[end], reach(edge));
      }
    }
    tree_.emplace(ends_);
  }

  [[nodiscard]] bool empty() const { return edges_.empty(); }

  /// The ends that stand for one vertex.
  [[nodiscard]] DisjointSets twins() const {
    DisjointSets sets(ends_.vertices.size());
    for (const Corners& end : ends_.triangles) {
      // The ends around a fan's hub are all found by the first of them.
      if (sets.find(end[0]) != end[0]) continue;
      const glm::dvec3 at = ends_.vertices[end[0]];
      near({at, at, at}, reaches_[end[0]], [&](std::uint32_t other) {
        if (glm::distance(at, ends_.vertices[other]) <= reaches_[end[0]]) sets.join(end[0], other);
      });
    }
    return sets;
  }

  [[nodiscard]] Junctions junctions() const {
    Junctions all;
    for (const VertexPair& edge : edges_) {
      const glm::dvec3 from = ends_.vertices[edge.first];
      const glm::dvec3 to = ends_.vertices[edge.second];
      std::vector<std::pair<double, std::uint32_t>> found;
      near({from, to, to}, reach(edge), [&](std::uint32_t other) {
        const glm::dvec3 at = ends_.vertices[other];
        const double share = glm::dot(at - from, to - from) / glm::dot(to - from, to - from);
        if (share > 0 && share < 1 && glm::distance(at, glm::mix(from, to, share)) <= reach(edge))
          found.emplace_back(share, other);
      });
      std::ranges::sort(found);
      for (const auto& junction : found) all[edge].push_back(junction.second);
    }
    return all;
  }

 private:
  [[nodiscard]] double reach(const VertexPair& edge) const {
    const double length = glm::distance(ends_.vertices[edge.first], ends_.vertices[edge.second]);
    return std::clamp(kCrackAspect * length, least_, most_);
  }

  template <class Visit>
  void near(const Triangle& shape, double margin, Visit visit) const {
    if (tree_) tree_->near(shape, margin, [&](std::uint32_t at) { visit(ends_.triangles[at][0]); });
  }

  double least_;
  double most_;
  std::vector<VertexPair> edges_;
  Mesh ends_;
  std::vector<double> reaches_;
  std::optional<TriangleTree> tree_;
};

void split_at(const Junctions& junctions, std::vector<Corners>& faces) {
  std::vector<Corners> result;
  // Each triangle comes with a bit for each of its sides that is still to be looked up.
  std::vector<std::pair<Corners, int>> pending;
  for (const Corners& face : faces) {
    for (pending.emplace_back(face, 0b111); !pending.empty();) {
      const auto [corners, sides] = pending.back();
      pending.pop_back();
      if (sides == 0) {
        if (!has_repeated_corner(corners)) result.push_back(corners);
        continue;
      }
      std::vector<std::uint32_t> chain;
      const auto found = junctions.find(std::minmax(corners[0], corners[1]));
      if ((sides & 1) != 0 && found != junctions.end()) chain = found->second;
      if (corners[0] > corners[1]) std::ranges::reverse(chain);
      chain.insert(chain.begin(), corners[0]);
      chain.push_back(corners[1]);
      for (std::size_t at = 1; at < chain.size(); ++at) {
        const int outer = (at + 1 == chain.size() ? 0b010 : 0) | (at == 1 ? 0b100 : 0);
        pending.push_back({{chain[at], corners[2], chain[at - 1]}, (sides & outer) >> 1});
      }
    }
  }
  faces = std::move(result);
}

}  // namespace

void stitch(Mesh& mesh, double rounding) {
  for (const double widest : {rounding, kWidestCrack}) {
    const Rim rim(mesh, rounding, widest);
    if (rim.empty()) return;
    DisjointSets twins = rim.twins();
    for (Corners& corners : mesh.triangles) {
      for (std::uint32_t& corner : corners) corner = twins.find(corner);
    }
    std::erase_if(mesh.triangles, has_repeated_corner);
    const Junctions junctions = Rim(mesh, rounding, widest).junctions();
    if (!junctions.empty()) split_at(junctions, mesh.triangles);
  }
}

}  // namespace cubesim::cube4
