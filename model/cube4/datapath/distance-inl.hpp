// The region and filter stages on a vector of lanes. Highway includes this once for each
// instruction set, hence the toggling guard.
#if defined(CUBESIM_CUBE4_DISTANCE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUBESIM_CUBE4_DISTANCE_INL
#undef CUBESIM_CUBE4_DISTANCE_INL
#else
#define CUBESIM_CUBE4_DISTANCE_INL
#endif

#include <hwy/highway.h>

#include <array>

#include "cube4/datapath/items.hpp"

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube4::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::ScalableTag<std::int32_t> kI32;
inline constexpr hn::ScalableTag<std::uint32_t> kU32;
inline constexpr hn::ScalableTag<float> kF32;
using I32 = hn::Vec<decltype(kI32)>;
using Mask = hn::Mask<decltype(kI32)>;
inline constexpr int kLanes = static_cast<int>(hn::MaxLanes(kI32));

HWY_INLINE I32 splat(std::int32_t value) {
  return hn::Set(kI32, value);
}

/// first, first + 1, and so on. Highway 1.0's Iota() stores the lanes singly and loads them back.
HWY_INLINE I32 counting_from(std::int32_t first) {
  static constexpr std::array<std::int32_t, 16> kNumbers = {0, 1, 2,  3,  4,  5,  6,  7,
                                                            8, 9, 10, 11, 12, 13, 14, 15};
  static_assert(kLanes <= kNumbers.size());
  return hn::LoadU(kI32, kNumbers.data()) + splat(first);
}

// These two wrap around, also with one lane, where signed overflow would be undefined.

HWY_INLINE I32 plus(I32 a, I32 b) {
  return hn::BitCast(kI32, hn::BitCast(kU32, a) + hn::BitCast(kU32, b));
}

HWY_INLINE I32 times(I32 a, I32 b) {
  return hn::BitCast(kI32, hn::BitCast(kU32, a) * hn::BitCast(kU32, b));
}

struct NearestLanes {
  I32 region;
  I32 normal;
  I32 across;
  I32 along;
};

/// One edge's view of the voxel.
struct Edge {
  I32 along;
  I32 across;
  I32 length;
  I32 codes;  ///< The regions at its start, along it and at its end, a byte each.

  HWY_INLINE Edge replaced(Mask where, const Edge& by) const {
    return {hn::IfThenElse(where, by.along, along), hn::IfThenElse(where, by.across, across),
            hn::IfThenElse(where, by.length, length), hn::IfThenElse(where, by.codes, codes)};
  }
};

/// The one's complement is within a last place of the magnitude. It saturates.
HWY_INLINE I32 operand(I32 distance, int point) {
  const I32 size = hn::Xor(distance, hn::BroadcastSignBit(distance));
  return hn::Min(hn::ShiftRightSame(size, point - kOperandFractionBits),
                 splat((1 << kOperandBits) - 1));
}

/// Edge b is the longest, so the triangle lies between its ends. That bounds the face even where
/// it has no area and rounding decides the signs of e, f and g; and edges c and d count only on
/// their own sides of the apex. Any outcome of the comparisons picks exactly one region.
HWY_INLINE NearestLanes find_nearest(const std::array<I32, kPlanes>& distance,
                                     const std::array<std::int32_t, 3>& length, int point) {
  const I32 zero = hn::Zero(kI32);
  const auto edge = [&](int side, int start, int middle, int end) HWY_ATTR {
    return Edge{distance[kB + side], distance[kE + side], splat(length[side]),
                splat(start | middle << 8 | end << 16)};
  };
  const Edge b = edge(0, kRegionCornerDB, kRegionEdgeB, kRegionCornerBC);
  const Edge c = edge(1, kRegionCornerBC, kRegionEdgeC, kRegionCornerCD);
  const Edge d = edge(2, kRegionCornerCD, kRegionEdgeD, kRegionCornerDB);
  const Edge face{b.along, zero, b.length,
                  splat(kRegionCornerDB | kRegionFace << 8 | kRegionCornerBC << 16)};

  const Mask past_c = c.length - c.along < zero;
  const Mask before_d = d.along < zero;
  const Mask beside_c = hn::Or(hn::And(past_c, before_d), hn::AndNot(past_c, c.across < zero));
  const Edge chosen = face.replaced(hn::AndNot(before_d, d.across < zero), d)
                          .replaced(beside_c, c)
                          .replaced(b.across < zero, b);

  const I32 to_end = chosen.length - chosen.along;
  const Mask before = chosen.along < zero;
  const I32 codes = hn::IfThenElse(before, chosen.codes,
                                   hn::IfThenElse(to_end < zero, hn::ShiftRight<16>(chosen.codes),
                                                  hn::ShiftRight<8>(chosen.codes)));
  return {hn::And(codes, splat(0xff)), operand(distance[kA], point), operand(chosen.across, point),
          operand(hn::IfThenElse(before, chosen.along, hn::Min(to_end, zero)), point)};
}

HWY_INLINE I32 square(I32 value) {
  return hn::BitCast(kI32, hn::ShiftRight<2 * kOperandFractionBits - kSquareBits>(
                               hn::BitCast(kU32, times(value, value))));
}

HWY_INLINE I32 squared_distance(const NearestLanes& nearest) {
  return square(nearest.normal) + square(nearest.across) + square(nearest.along);
}

/// Keeps the filter's fields by value, where a store of voxels cannot alias them.
class DensityTable {
 public:
  HWY_INLINE explicit DensityTable(const Filter& filter)
      : entries_(filter.table.data()),
        bits_(filter.table_bits),
        core_(filter.core),
        floating_(filter.floating) {}

  [[nodiscard]] HWY_INLINE I32 look_up(I32 region, I32 squared_distance) const {
    constexpr int kDenormalBits = kSquareBits - (1 << kExponentBits) + 1;
    const I32 zero = hn::Zero(kI32);
    const I32 sum = squared_distance - splat(core_);
    const Mask in_reach = hn::And(hn::Lt(sum, splat(1 << kSquareBits)), hn::Gt(region, zero));
    const I32 address = hn::IfThenElseZero(in_reach, hn::Max(sum, zero));

    I32 index = hn::ShiftRightSame(address, kSquareBits - bits_);
    if (floating_) {
      // A float holds the address exactly, and so finds its leading bit.
      constexpr int kFloatMantissaBits = 23;
      constexpr int kFloatBias = 127;
      const int mantissa_bits = bits_ - kExponentBits;
      const I32 as_float = hn::BitCast(kI32, hn::ConvertTo(kF32, address));
      index = hn::IfThenElse(address < splat(1 << kDenormalBits),
                             hn::ShiftRightSame(address, kDenormalBits - mantissa_bits),
                             hn::ShiftRightSame(as_float, kFloatMantissaBits - mantissa_bits) -
                                 splat((kFloatBias + kDenormalBits - 1) << mantissa_bits));
    }
    return hn::IfThenElseZero(in_reach, hn::GatherIndex(kI32, entries_, index));
  }

 private:
  const std::int32_t* entries_;
  int bits_;
  std::int32_t core_;
  bool floating_;
};

}  // namespace cubesim::cube4::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
