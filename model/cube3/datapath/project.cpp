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
  const Nodes& front = first;
  const Nodes& back = second;
#else
  Nodes front;
  Nodes back;
#pragma GCC unroll 4
  for (int channel = 0; channel < 4; ++channel) {
    front[channel] = hn::ConcatEven(kU16, second[channel], first[channel]);
    back[channel] = hn::ConcatOdd(kU16, second[channel], first[channel]);
  }
#endif
  return {join<kJoin>(front, back, 0), join<kJoin>(front, back, 1), join<kJoin>(front, back, 2),
          join<kJoin>(front, back, kAlpha)};
}

/// Works in place, on whole vectors, and only on those that hold something.
template <Join kJoin>
Rgba reduce(std::uint16_t* nodes, std::ptrdiff_t stride, Span filled, int levels) {
  const Nodes empty = {hn::Zero(kU16), hn::Zero(kU16), hn::Zero(kU16), hn::Zero(kU16)};
  Span vectors{filled.begin / kLanes, divide_up(filled.end, kLanes)};
  const auto fetch = [&](int vector) HWY_ATTR {
    if (!vectors.contains(vector)) return empty;
    const std::uint16_t* red = nodes + std::ptrdiff_t{vector} * kLanes;
    return Nodes{load(red), load(red + stride), load(red + 2 * stride), load(red + 3 * stride)};
  };
  for (; vectors.end > 1; --levels) {
    const Span parents{vectors.begin / 2, divide_up(vectors.end, 2)};
    for (int parent = parents.begin; parent < parents.end; ++parent) {
      const Nodes joined = join_pairs<kJoin>(fetch(2 * parent), fetch(2 * parent + 1));
#pragma GCC unroll 4
      for (int channel = 0; channel < 4; ++channel) {
        hn::StoreU(joined[channel], kU16,
                   nodes + channel * stride + std::ptrdiff_t{parent} * kLanes);
      }
    }
    vectors = parents;
  }
  Nodes root = fetch(0);
  for (; levels > 0; --levels) root = join_pairs<kJoin>(root, empty);
  return {hn::GetLane(root[0]), hn::GetLane(root[1]), hn::GetLane(root[2]),
          hn::GetLane(root[kAlpha])};
}

Rgba project_lanes(Projection projection, Rows& nodes, Span filled, int levels) {
  const auto tree = join_of(projection) == Join::kOver    ? reduce<Join::kOver>
                    : join_of(projection) == Join::kFirst ? reduce<Join::kFirst>
                    : join_of(projection) == Join::kLast  ? reduce<Join::kLast>
                    : join_of(projection) == Join::kSum   ? reduce<Join::kSum>
                                                          : reduce<Join::kMax>;
  return tree(nodes[0], nodes.stride(), filled, levels);
}

}  // namespace
}  // namespace cubesim::cube3::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cubesim::cube3 {

HWY_EXPORT(project_lanes);

bool RayProjector::add(const Leaves& leaves, Pixel& pixel) {
  if (!leaves.live.empty()) {
    const Span slices = leaves.live.shifted(leaves.at.slices.begin);
    // Whole vectors are read, so the gaps before and after must be empty.
    const Span around{filled_.empty() ? round_down(slices.begin, kVectorLanes) : filled_.end,
                      round_up(slices.end, kVectorLanes)};
    for (int channel = 0; channel < 4; ++channel) {
      clear_except(nodes_[channel], around, slices);
      std::copy_n(leaves.rgba[channel] + leaves.live.begin, slices.size(),
                  nodes_[channel] + slices.begin);
    }
    filled_ = hull(filled_, slices);
  }
  if (leaves.at.slices.end < slices_) return false;

  pixel.ray = leaves.at.ray;
  pixel.scanline = leaves.at.scanline;
  pixel.rgba = {};
  if (!filled_.empty()) {
    pixel.rgba =
        HWY_DYNAMIC_DISPATCH(project_lanes)(projection_, nodes_, filled_, cone_levels(slices_));
  }
  filled_ = {};
  return true;
}

}  // namespace cubesim::cube3
#endif
