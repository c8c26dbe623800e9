// Which triangles meet at each edge.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <span>
#include <tuple>
#include <vector>

namespace cubesim::cube4 {

using Corners = std::array<std::uint32_t, 3>;

/// One triangle's use of an edge.
struct HalfEdge {
  std::uint32_t low;  ///< The edge's vertices, in order of their numbers.
  std::uint32_t high;
  std::uint32_t face;
  std::uint32_t apex;  ///< The triangle's third vertex.
  bool rising;         ///< Whether the triangle runs from `low` to `high`.
};

inline bool has_repeated_corner(const Corners& corners) {
  return corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0];
}

class Edges {
 public:
  explicit Edges(const std::vector<Corners>& faces) {
    halves_.reserve(3 * faces.size());
    for (std::uint32_t face = 0; face < faces.size(); ++face) {
      for (int side = 0; side < 3; ++side) {
        const std::uint32_t from = faces[face][side];
        const std::uint32_t to = faces[face][(side + 1) % 3];
        halves_.push_back(
            {std::min(from, to), std::max(from, to), face, faces[face][(side + 2) % 3], from < to});
      }
    }
    std::ranges::sort(halves_, [](const HalfEdge& a, const HalfEdge& b) {
      return std::tie(a.low, a.high, a.face) < std::tie(b.low, b.high, b.face);
    });
  }

  /// Calls `visit` with the half-edges of each edge, in the order of their triangles.
  template <class Visit>
  void for_each(Visit visit) const {
    for (auto first = halves_.begin(); first != halves_.end();) {
      const auto end = std::find_if(first, halves_.end(), [&](const HalfEdge& half) {
        return half.low != first->low || half.high != first->high;
      });
      visit(std::span<const HalfEdge>(first, end));
      first = end;
    }
  }

 private:
  std::vector<HalfEdge> halves_;
};

/// Each set goes by its least member.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  std::uint32_t find(std::uint32_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }
  void join(std::uint32_t first, std::uint32_t second) {
    const std::uint32_t a = find(first);
    const std::uint32_t b = find(second);
    parents_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<std::uint32_t> parents_;
};

}  // namespace cubesim::cube4
