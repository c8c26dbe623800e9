// Operations on a vector of 16-bit lanes that several kernels share. Highway includes this once
// for each instruction set, hence the toggling guard.
#if defined(CUBESIM_CUBE_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUBESIM_CUBE_LANES_INL
#undef CUBESIM_CUBE_LANES_INL
#else
#define CUBESIM_CUBE_LANES_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "base/buffer.hpp"

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::ScalableTag<std::uint16_t> kU16;
inline constexpr hn::ScalableTag<std::int16_t> kI16;
using U16 = hn::Vec<decltype(kU16)>;
using I16 = hn::Vec<decltype(kI16)>;
inline constexpr int kLanes = static_cast<int>(hn::MaxLanes(kU16));
static_assert(kLanes <= kVectorLanes);

HWY_INLINE U16 load(const std::uint16_t* lanes) {
  return hn::LoadU(kU16, lanes);
}

HWY_INLINE U16 splat(int value) {
  return hn::Set(kU16, static_cast<std::uint16_t>(value));
}

/// The lanes of the vector at `lane` that lie in the span.
HWY_INLINE hn::Mask<decltype(kU16)> within(Span span, int lane) {
  const auto before = [&](int end)
                          HWY_ATTR { return hn::FirstN(kU16, std::clamp(end - lane, 0, kLanes)); };
  return hn::AndNot(before(span.begin), before(span.end));
}

/// a + floor((b - a) × weight / 2^16). The product is unsigned, which for a negative difference
/// is too large by exactly the weight.
HWY_INLINE U16 lerp(U16 a, U16 b, U16 weight) {
  return a + hn::MulHigh(b - a, weight) - hn::IfThenElseZero(b < a, weight);
}

HWY_INLINE I16 half_difference(U16 plus, U16 minus) {
  return hn::BitCast(kI16, hn::ShiftRight<1>(plus) - hn::ShiftRight<1>(minus));
}

/// Red, green and blue, each multiplied by the opacity, and the opacity.
using Nodes = std::array<U16, 4>;
inline constexpr int kAlpha = 3;

HWY_INLINE Nodes load_nodes(const std::uint16_t* red, std::ptrdiff_t stride) {
  return {load(red), load(red + stride), load(red + 2 * stride), load(red + 3 * stride)};
}

HWY_INLINE void store_nodes(const Nodes& nodes, std::uint16_t* red, std::ptrdiff_t stride) {
#pragma GCC unroll 4
  for (int channel = 0; channel < 4; ++channel) {
    hn::StoreU(nodes[channel], kU16, red + channel * stride);
  }
}

/// The other lanes become empty.
HWY_INLINE Nodes only(hn::Mask<decltype(kU16)> lanes, Nodes nodes) {
#pragma GCC unroll 4
  for (U16& channel : nodes) channel = hn::IfThenElseZero(lanes, channel);
  return nodes;
}

struct Vector3 {
  I16 u;
  I16 v;
  I16 k;
};

}  // namespace cubesim::cube::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
