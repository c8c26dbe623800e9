#include "cube3/datapath/project.hpp"

#include <algorithm>
#include <array>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cube3/datapath/project.cpp"
#include <hwy/foreach_target.h>
#include "cube/join-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube3::HWY_NAMESPACE {
namespace {

using namespace cube::HWY_NAMESPACE;

/// Joins neighbouring lanes of two vectors into one vector.
template <Join kJoin>
HWY_INLINE Nodes join_pairs(const Nodes& first, const Nodes& second) {
#if HWY_TARGET == HWY_SCALAR
  return join_all<kJoin>(first, second);
#else
  Nodes front;
  Nodes back;
#pragma GCC unroll 4
  for (int channel = 0; channel < 4; ++channel) {
    front[channel] = hn::ConcatEven(kU16, second[channel], first[channel]);
    back[channel] = hn::ConcatOdd(kU16, second[channel], first[channel]);
  }
  return join_all<kJoin>(front, back);
#endif
}

/// Each lane at a multiple of 2 × kApart gets the one kApart behind it. The calls are unqualified
/// since not every instruction set declares them.
template <int kApart, class Tag>
HWY_INLINE hn::Vec<Tag> behind(Tag tag, hn::Vec<Tag> lanes) {
  if constexpr (kApart < 8) {
    return ShiftRightLanes<kApart>(tag, lanes);
  } else if constexpr (kApart == 8) {
    return SwapAdjacentBlocks(lanes);
  } else {
    return ConcatUpperUpper(tag, lanes, lanes);
  }
}

/// The levels within one vector, which leave their root in lane 0. They need no packing.
template <Join kJoin, int kApart = 1>
HWY_INLINE void join_lanes(Nodes& nodes, int& levels) {
  if constexpr (kApart < kLanes) {
    if (levels == 0) return;
    Nodes back;
#pragma GCC unroll 4
    for (int channel = 0; channel < 4; ++channel) {
      back[channel] = behind<kApart>(kU16, nodes[channel]);
    }
    nodes = join_all<kJoin>(nodes, back);
    join_lanes<kJoin, 2 * kApart>(nodes, --levels);
  }
}

/// Visits only the vectors that hold something. `leaves` may be `work`'s own rows.
template <Join kJoin>
Rgba reduce(const Leaves& leaves, Rows& work, int levels) {
  const Nodes empty = {hn::Zero(kU16), hn::Zero(kU16), hn::Zero(kU16), hn::Zero(kU16)};
  const std::array rgba = leaves.rgba;
  const Span live = leaves.live;
  std::uint16_t* const nodes = work[0];
  const std::ptrdiff_t stride = work.stride();

  Span vectors{live.begin / kLanes, divide_up(live.end, kLanes)};
  const auto leaf = [&](int vector) HWY_ATTR {
    if (!vectors.contains(vector)) return empty;
    const int lane = vector * kLanes;
    const Nodes all{load(rgba[0] + lane), load(rgba[1] + lane), load(rgba[2] + lane),
                    load(rgba[3] + lane)};
    return live.begin <= lane && lane + kLanes <= live.end ? all : only(within(live, lane), all);
  };
  const auto node = [&](int vector) HWY_ATTR {
    return vectors.contains(vector) ? load_nodes(nodes + std::ptrdiff_t{vector} * kLanes, stride)
                                    : empty;
  };
  const auto join_level = [&](auto child) HWY_ATTR {
    const Span parents{vectors.begin / 2, divide_up(vectors.end, 2)};
    for (int parent = parents.begin; parent < parents.end; ++parent) {
      store_nodes(join_pairs<kJoin>(child(2 * parent), child(2 * parent + 1)),
                  nodes + std::ptrdiff_t{parent} * kLanes, stride);
    }
    vectors = parents;
    --levels;
  };

  Nodes root = leaf(0);
  if (vectors.end > 1) {
    join_level(leaf);
    while (vectors.end > 1) join_level(node);
    root = node(0);
  }
  join_lanes<kJoin>(root, levels);
  for (; levels > 0; --levels) root = join_all<kJoin>(root, empty);
  return {hn::GetLane(root[0]), hn::GetLane(root[1]), hn::GetLane(root[2]),
          hn::GetLane(root[kAlpha])};
}

Rgba project_lanes(Projection projection, const Leaves& leaves, Rows& work, int levels) {
  const auto tree = for_join(join_of(projection), []<Join kJoin>() { return reduce<kJoin>; });
  return tree(leaves, work, levels);
}

}  // namespace
}  // namespace cubesim::cube3::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cubesim::cube3 {

HWY_EXPORT(project_lanes);

bool RayProjector::add(const Leaves& leaves, Pixel& pixel) {
  const bool whole = leaves.at.slices.size() == slices_;
  if (!whole && !leaves.live.empty()) collect(leaves);
  if (leaves.at.slices.end < slices_) return false;

  pixel.ray = leaves.at.ray;
  pixel.scanline = leaves.at.scanline;
  pixel.rgba = {};
  if (const Leaves& ray = whole ? leaves : collected_; !ray.live.empty()) {
    pixel.rgba =
        HWY_DYNAMIC_DISPATCH(project_lanes)(projection_, ray, nodes_, cone_levels(slices_));
  }
  collected_.live = {};
  return true;
}

void RayProjector::collect(const Leaves& part) {
  const Span slices = part.live.shifted(part.at.slices.begin);
  const Span gap{collected_.live.empty() ? slices.begin : collected_.live.end, slices.begin};
  for (int channel = 0; channel < 4; ++channel) {
    clear_except(nodes_[channel], gap, {});
    std::copy_n(part.rgba[channel] + part.live.begin, slices.size(),
                nodes_[channel] + slices.begin);
    collected_.rgba[channel] = nodes_[channel];
  }
  collected_.live = hull(collected_.live, slices);
}

}  // namespace cubesim::cube3
#endif
