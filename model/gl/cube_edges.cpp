#include "gl/cube_edges.hpp"

#include <algorithm>
#include <utility>

namespace cubesim::gl {
namespace {

int edge_between(int a, int b) {
  const std::array ends = {static_cast<std::uint8_t>(std::min(a, b)),
                           static_cast<std::uint8_t>(std::max(a, b))};
  return static_cast<int>(std::ranges::find(kEdgeCorners, ends) - kEdgeCorners.begin());
}

/// Anticlockwise, seen from outside.
std::array<int, 4> corners_of_face(int axis, int side) {
  int first = 1 << (axis + 1) % 3;
  int second = 1 << (axis + 2) % 3;
  if (side == 0) std::swap(first, second);
  const int base = side << axis;
  return {base, base | first, base | first | second, base | second};
}

}  // namespace

std::vector<std::vector<int>> edge_loops(int corners) {
  // On each face, a loop goes from the edge before a run of the corners to the edge after it.
  std::array<int, kEdgeCorners.size()> next{};
  next.fill(-1);
  for (int face = 0; face < 6; ++face) {
    const std::array<int, 4> around = corners_of_face(face / 2, face % 2);
    const auto corner = [&](int place) { return around[place % 4]; };
    const auto chosen = [&](int place) { return (corners >> corner(place) & 1) != 0; };
    for (int before = 0; before < 4; ++before) {
      if (chosen(before) || !chosen(before + 1)) continue;
      int last = before + 1;
      while (chosen(last + 1)) ++last;
      next[edge_between(corner(before), corner(before + 1))] =
          edge_between(corner(last), corner(last + 1));
    }
  }
  std::vector<std::vector<int>> loops;
  for (int first = 0; first < static_cast<int>(next.size()); ++first) {
    if (next[first] < 0) continue;
    std::vector<int>& loop = loops.emplace_back();
    for (int edge = first; next[edge] >= 0; edge = std::exchange(next[edge], -1))
      loop.push_back(edge);
  }
  return loops;
}

}  // namespace cubesim::gl
