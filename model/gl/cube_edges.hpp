// A cube's corners and edges, and the loops of edges that part some corners from the others. Both
// MC slicing's table and marching cubes' come from these.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace cubesim::gl {

/// Corner i is at (i & 1, i >> 1 & 1, i >> 2). Edges 0 to 3 run along x, 4 to 7 along y, and the
/// rest along z, in the numbering of the MC slicing paper's table.
inline constexpr std::array<std::array<std::uint8_t, 2>, 12> kEdgeCorners = {{{0, 1},
                                                                              {4, 5},
                                                                              {2, 3},
                                                                              {6, 7},
                                                                              {0, 2},
                                                                              {4, 6},
                                                                              {1, 3},
                                                                              {5, 7},
                                                                              {0, 4},
                                                                              {2, 6},
                                                                              {1, 5},
                                                                              {3, 7}}};

/// `corners` has a bit for each. Where two of them face each other across a face's diagonal, each
/// is cut off on its own. A loop runs clockwise, seen from those corners.
std::vector<std::vector<int>> edge_loops(int corners);

}  // namespace cubesim::gl
