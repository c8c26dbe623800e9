// Classification and light on a vector of samples, for both machines. Included once for each
// instruction set.
#if defined(CUBESIM_CUBE_SHADER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUBESIM_CUBE_SHADER_INL
#undef CUBESIM_CUBE_SHADER_INL
#else
#define CUBESIM_CUBE_SHADER_INL
#endif

#include "cube/lanes-inl.hpp"
#include "cube/shading.hpp"

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube::HWY_NAMESPACE {

inline constexpr int kAlmostOneQ14 = (1 << 14) - 1;

struct Colour {
  U16 red;
  U16 green;
  U16 blue;
  U16 alpha;
};

struct Words {
  U16 low;
  U16 high;
};

/// The two halves of each lane's 32-bit entry.
HWY_INLINE Words look_up(const std::uint32_t* table, U16 index) {
#if HWY_TARGET == HWY_SCALAR
  const std::uint32_t entry = table[hn::GetLane(index)];
  return {splat(static_cast<int>(entry & 0xffff)), splat(static_cast<int>(entry >> 16))};
#else
  const hn::ScalableTag<std::uint32_t> u32;
  const hn::ScalableTag<std::int32_t> i32;
  const auto pairs = hn::BitCast(i32, index);
  const auto even = hn::GatherIndex(u32, table, hn::And(pairs, hn::Set(i32, 0xffff)));
  const auto odd = hn::GatherIndex(u32, table, hn::ShiftRight<16>(pairs));
  const auto low = hn::Set(u32, 0xffff);
  return {hn::BitCast(kU16, hn::OrAnd(hn::ShiftLeft<16>(odd), even, low)),
          hn::BitCast(kU16, hn::Or(hn::AndNot(low, odd), hn::ShiftRight<16>(even)))};
#endif
}

HWY_INLINE U16 magnitude(I16 value) {
  return hn::BitCast(kU16, hn::Abs(value));
}

/// A gradient in block floating point: shifted until its largest component is ½ or more in Q15.
struct Normal {
  HWY_INLINE Normal(const Vector3& gradient, const std::uint32_t* roots) {
    U16 top = hn::Or(hn::Or(magnitude(gradient.u), magnitude(gradient.v)), magnitude(gradient.k));
    flat = top < splat(kFlatHalfGradient);
    U16 up = splat(1);
    down = splat(1 << 15);
    shift_if_small<8>(top, up);
    shift_if_small<4>(top, up);
    shift_if_small<2>(top, up);
    shift_if_small<1>(top, up);
    const I16 factor = hn::BitCast(kI16, up);
    scaled = {gradient.u * factor, gradient.v * factor, gradient.k * factor};
    square = hn::BitCast(kU16, dot(scaled));
    inverse_length = look_up(roots, hn::ShiftRight<16 - kRootIndexBits>(square)).low;
  }

  template <int kBits>
  HWY_INLINE void shift_if_small(U16& top, U16& up) {
    const auto small =
        hn::RebindMask(kU16, hn::BitCast(kI16, top) < hn::Set(kI16, 1 << (15 - kBits)));
    top = hn::IfThenElse(small, hn::ShiftLeft<kBits>(top), top);
    up = hn::IfThenElse(small, hn::ShiftLeft<kBits>(up), up);
    down = hn::IfThenElse(small, hn::ShiftRight<kBits>(down), down);
  }

  /// Q14.
  [[nodiscard]] HWY_INLINE I16 dot(const Vector3& with) const {
    return hn::MulHigh(scaled.u, with.u) + hn::MulHigh(scaled.v, with.v) +
           hn::MulHigh(scaled.k, with.k);
  }

  /// Q14, and two-sided.
  [[nodiscard]] HWY_INLINE U16 cosine(const Q15Vector& unit) const {
    const I16 along = dot({hn::Set(kI16, unit[0]), hn::Set(kI16, unit[1]), hn::Set(kI16, unit[2])});
    return hn::Min(hn::MulHigh(hn::ShiftLeft<1>(magnitude(along)), inverse_length),
                   splat(kAlmostOneQ14));
  }

  /// The gradient's place in the classification table.
  [[nodiscard]] HWY_INLINE U16 level(std::uint16_t gain) const {
    const U16 length = hn::MulHigh(hn::ShiftLeft<2>(hn::MulHigh(square, inverse_length)), down);
    const U16 nearest = hn::AverageRound(hn::MulHigh(length, splat(gain)), hn::Zero(kU16));
    return hn::Min(nearest, splat((1 << kGradientIndexBits) - 1));
  }

  Vector3 scaled;
  U16 square;          ///< Q14.
  U16 inverse_length;  ///< Q15.
  U16 down;            ///< Q15: undoes the shift.
  hn::Mask<decltype(kU16)> flat;
};

HWY_INLINE U16 low_byte(U16 word) {
  return hn::And(word, splat(0xff)) * splat(0x101);
}

HWY_INLINE U16 high_byte(U16 word) {
  return hn::OrAnd(hn::ShiftRight<8>(word), word, splat(0xff00));
}

/// The lanes whose density the tables hide.
HWY_INLINE hn::Mask<decltype(kU16)> is_empty(const Shading& tables, U16 density) {
  return splat(tables.threshold.size() - 1) < density - splat(tables.threshold.begin);
}

/// `gradient()` gives half the gradient, in codes for each finest spacing. Without kGradient it is
/// not called: the samples are unlit, and classified by density alone. The ray's step is longer
/// than the table's by `longer_step`, in Q16.
template <bool kGradient, class Gradient>
HWY_INLINE Colour colour_of(const Shading& tables, U16 density, const Gradient& gradient,
                            int longer_step) {
  U16 index = hn::SaturatedSub(density, splat(tables.density_base));
  index =
      hn::Min(hn::ShiftRightSame(index, tables.density_shift), splat((1 << kDensityIndexBits) - 1));
  U16 intensity = splat(tables.ambient);
  U16 highlight = hn::Zero(kU16);
  if constexpr (kGradient) {
    const Normal normal(gradient(), tables.roots.data());
    if (tables.gradient_gain != 0) {
      index += hn::ShiftLeft<kDensityIndexBits>(normal.level(tables.gradient_gain));
    }
    const U16 facing =
        hn::IfThenElse(normal.flat, splat(kAlmostOneQ14), normal.cosine(tables.towards_light));
    intensity += hn::MulHigh(hn::ShiftLeft<2>(facing), splat(tables.diffuse));
    const U16 mirror = hn::ShiftRight<14 - kHighlightIndexBits>(normal.cosine(tables.halfway));
    highlight = hn::IfThenZeroElse(normal.flat, look_up(tables.highlight.data(), mirror).low);
  }

  const Words entry = look_up(tables.classification.data(), index);
  U16 alpha = hn::MulHigh(high_byte(entry.high), high_byte(entry.high));
  // 1 - (1 - a)^(1 + g) is close to a + g a (1 - a).
  alpha += hn::MulHigh(hn::MulHigh(alpha, hn::Not(alpha)), splat(longer_step));
  const auto light = [&](U16 colour) HWY_ATTR {
    const U16 lit = hn::Min(hn::MulHigh(colour, intensity) + highlight, splat(kAlmostOneQ14));
    return hn::MulHigh(hn::ShiftLeft<2>(lit), alpha);
  };
  return {light(low_byte(entry.low)), light(high_byte(entry.low)), light(low_byte(entry.high)),
          alpha};
}

/// For the projections that show density.
HWY_INLINE Colour grey_of(const Shading& tables, U16 density) {
  const U16 invert = splat(tables.leaf == Leaf::kInvertedDensity ? kMaxVoxel : 0);
  return {hn::Xor(density, invert), hn::Zero(kU16), hn::Zero(kU16), splat(kMaxVoxel)};
}

}  // namespace cubesim::cube::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
