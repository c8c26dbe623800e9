// Classification and light on a vector of samples, for both machines. Included once for each
// instruction set.
#if defined(CUBESIM_CUBE_SHADER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUBESIM_CUBE_SHADER_INL
#undef CUBESIM_CUBE_SHADER_INL
#else
#define CUBESIM_CUBE_SHADER_INL
#endif

#include <array>

#include "cube/lanes-inl.hpp"
#include "cube/shading.hpp"

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube::HWY_NAMESPACE {

inline constexpr int kAlmostOneQ14 = (1 << 14) - 1;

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
  Normal() = default;
  HWY_INLINE explicit Normal(const Vector3& gradient) {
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
  }

  /// Q15.
  [[nodiscard]] HWY_INLINE U16 inverse_length(const std::uint32_t* roots) const {
    return look_up(roots, hn::ShiftRight<16 - kRootIndexBits>(square)).low;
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
  [[nodiscard]] HWY_INLINE U16 cosine(const Q15Vector& unit, U16 inverse) const {
    const I16 along = dot({hn::Set(kI16, unit[0]), hn::Set(kI16, unit[1]), hn::Set(kI16, unit[2])});
    return hn::Min(hn::MulHigh(hn::ShiftLeft<1>(magnitude(along)), inverse), splat(kAlmostOneQ14));
  }

  /// The gradient's place in the classification table.
  [[nodiscard]] HWY_INLINE U16 level(std::uint16_t gain, U16 inverse) const {
    const U16 length = hn::MulHigh(hn::ShiftLeft<2>(hn::MulHigh(square, inverse)), down);
    const U16 nearest = hn::AverageRound(hn::MulHigh(length, splat(gain)), hn::Zero(kU16));
    return hn::Min(nearest, splat((1 << kGradientIndexBits) - 1));
  }

  Vector3 scaled;
  U16 square;  ///< Q14.
  U16 down;    ///< Q15: undoes the shift.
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

/// What light does to a sample, before its material is known.
struct Light {
  U16 intensity;  ///< Q14.
  U16 highlight;  ///< Q14.
  U16 level;      ///< Of the gradient, in the classification table.
};

HWY_INLINE Light light_on(const Shading& tables, const Normal& normal, U16 inverse_length) {
  const U16 facing = hn::IfThenElse(normal.flat, splat(kAlmostOneQ14),
                                    normal.cosine(tables.towards_light, inverse_length));
  const U16 mirror =
      hn::ShiftRight<14 - kHighlightIndexBits>(normal.cosine(tables.halfway, inverse_length));
  return {splat(tables.ambient) + hn::MulHigh(hn::ShiftLeft<2>(facing), splat(tables.diffuse)),
          hn::IfThenZeroElse(normal.flat, look_up(tables.highlight.data(), mirror).low),
          tables.gradient_gain == 0 ? hn::Zero(kU16)
                                    : normal.level(tables.gradient_gain, inverse_length)};
}

HWY_INLINE Words material_of(const Shading& tables, U16 density, U16 level) {
  const U16 above = hn::SaturatedSub(density, splat(tables.density_base));
  const U16 index =
      hn::Min(hn::ShiftRightSame(above, tables.density_shift), splat((1 << kDensityIndexBits) - 1));
  return look_up(tables.classification.data(), index + hn::ShiftLeft<kDensityIndexBits>(level));
}

/// The ray's step is longer than the table's by `longer_step`, in Q16.
HWY_INLINE Nodes colour_of(const Words& material, const Light& light, U16 longer_step) {
  U16 alpha = hn::MulHigh(high_byte(material.high), high_byte(material.high));
  // 1 - (1 - a)^(1 + g) is close to a + g a (1 - a).
  alpha += hn::MulHigh(hn::MulHigh(alpha, hn::Not(alpha)), longer_step);
  const auto lit = [&](U16 colour) HWY_ATTR {
    const U16 sum = hn::MulHigh(colour, light.intensity) + light.highlight;
    return hn::MulHigh(hn::ShiftLeft<2>(hn::Min(sum, splat(kAlmostOneQ14))), alpha);
  };
  return {lit(low_byte(material.low)), lit(high_byte(material.low)), lit(low_byte(material.high)),
          alpha};
}

/// A row of samples, and the four rows that their colours go to.
struct SampleRow {
  const std::uint16_t* densities;
  std::uint16_t* rgba;
  std::ptrdiff_t stride;
};

/// Writes whole vectors from `lanes.begin` on. `gradient(lane)` gives half the gradient, in codes
/// for each finest spacing. Without kGradient it is not called: the samples are unlit, and
/// classified by density alone.
template <bool kGradient, class Gradient>
HWY_INLINE void shade_row(const Shading& tables, const SampleRow row, Span lanes,
                          const Gradient& gradient, int longer_step) {
  // A vector's work is one long chain through three tables, and the processor cannot see past it to
  // the next vector's. So each link is a loop of its own, over a batch.
  constexpr int kBatch = 16;
  const U16 zero = hn::Zero(kU16);
  for (int lane = lanes.begin; lane < lanes.end;) {
    std::array<int, kBatch> shown;
    int count = 0;
    for (; lane < lanes.end && count < kBatch; lane += kLanes) {
      if (hn::AllTrue(kU16, is_empty(tables, load(row.densities + lane)))) {
        store_nodes({zero, zero, zero, zero}, row.rgba + lane, row.stride);
      } else {
        shown[count++] = lane;
      }
    }

    std::array<Light, kBatch> lights;
    if constexpr (kGradient) {
      std::array<Normal, kBatch> normals;
      std::array<U16, kBatch> inverse;
      for (int at = 0; at < count; ++at) normals[at] = Normal(gradient(shown[at]));
      for (int at = 0; at < count; ++at) {
        inverse[at] = normals[at].inverse_length(tables.roots.data());
      }
      for (int at = 0; at < count; ++at) lights[at] = light_on(tables, normals[at], inverse[at]);
    } else {
      for (int at = 0; at < count; ++at) lights[at] = {splat(tables.ambient), zero, zero};
    }

    for (int at = 0; at < count; ++at) {
      const U16 density = load(row.densities + shown[at]);
      Words material = material_of(tables, density, lights[at].level);
      material.high = hn::IfThenZeroElse(is_empty(tables, density), material.high);
      store_nodes(colour_of(material, lights[at], splat(longer_step)), row.rgba + shown[at],
                  row.stride);
    }
  }
}

/// The same for the projections that show density.
HWY_INLINE void grey_row(const Shading& tables, const SampleRow row, Span lanes) {
  const U16 invert = splat(tables.leaf == Leaf::kInvertedDensity ? kMaxVoxel : 0);
  for (int lane = lanes.begin; lane < lanes.end; lane += kLanes) {
    const U16 density = load(row.densities + lane);
    const auto empty = is_empty(tables, density);
    store_nodes({hn::IfThenZeroElse(empty, hn::Xor(density, invert)), hn::Zero(kU16),
                 hn::Zero(kU16), hn::IfThenZeroElse(empty, splat(kMaxVoxel))},
                row.rgba + lane, row.stride);
  }
}

}  // namespace cubesim::cube::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
