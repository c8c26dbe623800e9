#include "cube3/datapath/shade.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cube3/datapath/shade.cpp"
#include <hwy/foreach_target.h>
#include "cube3/datapath/gradient-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube3::HWY_NAMESPACE {
namespace {

constexpr int kAlmostOneQ14 = (1 << 14) - 1;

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

/// A gradient of kind 0 is none: the samples are unlit, and classified by density alone.
template <int kKind>
class Shader {
 public:
  HWY_INLINE Shader(const ShadingTables& tables, const RayBundle& bundle)
      : tables_(tables),
        ray_(tables.constants(bundle.at.ray, bundle.at.scanline)),
        gradient_(tables, ray_, bundle),
        roots_(tables.roots.data()) {}

  HWY_INLINE Colour operator()(int lane, U16 density) const {
    U16 index = hn::SaturatedSub(density, splat(tables_.density_base));
    index = hn::Min(hn::ShiftRightSame(index, tables_.density_shift),
                    splat((1 << kDensityIndexBits) - 1));
    U16 intensity = splat(tables_.ambient);
    U16 highlight = hn::Zero(kU16);
    if constexpr (kKind != 0) {
      const Normal normal(gradient_.at(lane), roots_);
      if (tables_.gradient_gain != 0) {
        index += hn::ShiftLeft<kDensityIndexBits>(normal.level(tables_.gradient_gain));
      }
      const U16 facing =
          hn::IfThenElse(normal.flat, splat(kAlmostOneQ14), normal.cosine(tables_.towards_light));
      intensity += hn::MulHigh(hn::ShiftLeft<2>(facing), splat(tables_.diffuse));
      const U16 mirror = hn::ShiftRight<14 - kHighlightIndexBits>(normal.cosine(tables_.halfway));
      highlight = hn::IfThenZeroElse(normal.flat, look_up(tables_.highlight.data(), mirror).low);
    }

    const Words entry = look_up(tables_.classification.data(), index);
    U16 alpha = hn::MulHigh(high_byte(entry.high), high_byte(entry.high));
    // 1 - (1 - a)^(1 + g) is close to a + g a (1 - a).
    alpha += hn::MulHigh(hn::MulHigh(alpha, hn::Not(alpha)), splat(ray_.longer_step));
    const auto light = [&](U16 colour) HWY_ATTR {
      const U16 lit = hn::Min(hn::MulHigh(colour, intensity) + highlight, splat(kAlmostOneQ14));
      return hn::MulHigh(hn::ShiftLeft<2>(lit), alpha);
    };
    return {light(low_byte(entry.low)), light(high_byte(entry.low)), light(low_byte(entry.high)),
            alpha};
  }

 private:
  const ShadingTables& tables_;
  RayConstants ray_;
  GradientEstimator<kKind> gradient_;
  const std::uint32_t* roots_;
};

/// For the projections that show density.
class DensityLeaf {
 public:
  HWY_INLINE DensityLeaf(const ShadingTables& tables, const RayBundle& /*bundle*/)
      : invert_(tables.leaf == Leaf::kInvertedDensity ? kMaxVoxel : 0) {}

  HWY_INLINE Colour operator()(int /*lane*/, U16 density) const {
    return {hn::Xor(density, splat(invert_)), hn::Zero(kU16), hn::Zero(kU16), splat(kMaxVoxel)};
  }

 private:
  int invert_;
};

/// Returns the lanes written. Vectors of empty samples at either end of the ray are not.
template <class Colourer>
Span colour_lanes(const ShadingTables& tables, const RayBundle& bundle,
                  std::uint16_t* HWY_RESTRICT rgba, std::ptrdiff_t stride) {
  const std::uint16_t* densities = bundle.ray(0, 0);
  const U16 least = splat(tables.threshold.begin);
  const U16 width = splat(tables.threshold.size() - 1);
  const auto is_empty = [&](int lane) HWY_ATTR { return width < load(densities + lane) - least; };

  int first = round_down(bundle.visible.begin, kLanes);
  int last = round_down(bundle.visible.end - 1, kLanes);
  while (first <= last && hn::AllTrue(kU16, is_empty(first))) first += kLanes;
  if (first > last) return {};
  while (hn::AllTrue(kU16, is_empty(last))) last -= kLanes;

  const Colourer colourer(tables, bundle);
  for (int lane = first; lane <= last; lane += kLanes) {
    const auto empty = is_empty(lane);
    Colour colour{hn::Zero(kU16), hn::Zero(kU16), hn::Zero(kU16), hn::Zero(kU16)};
    if (!hn::AllTrue(kU16, empty)) colour = colourer(lane, load(densities + lane));
    hn::StoreU(hn::IfThenZeroElse(empty, colour.red), kU16, rgba + lane);
    hn::StoreU(hn::IfThenZeroElse(empty, colour.green), kU16, rgba + stride + lane);
    hn::StoreU(hn::IfThenZeroElse(empty, colour.blue), kU16, rgba + 2 * stride + lane);
    hn::StoreU(hn::IfThenZeroElse(empty, colour.alpha), kU16, rgba + 3 * stride + lane);
  }
  return intersect(bundle.visible, {first, last + kLanes});
}

Span shade_lanes(const ShadingTables& tables, const RayBundle& bundle, std::uint16_t* rgba,
                 std::ptrdiff_t stride) {
  if (tables.leaf != Leaf::kShaded) return colour_lanes<DensityLeaf>(tables, bundle, rgba, stride);
  switch (tables.lit || tables.gradient_gain != 0 ? tables.gradient : 0) {
    case 6:
      return colour_lanes<Shader<6>>(tables, bundle, rgba, stride);
    case 10:
      return colour_lanes<Shader<10>>(tables, bundle, rgba, stride);
    case 12:
      return colour_lanes<Shader<12>>(tables, bundle, rgba, stride);
    case 26:
      return colour_lanes<Shader<26>>(tables, bundle, rgba, stride);
    default:
      return colour_lanes<Shader<0>>(tables, bundle, rgba, stride);
  }
}

std::array<int, 3> gradient_lane(const ShadingTables& tables, const RayBundle& bundle, int lane) {
  const RayConstants ray = tables.constants(bundle.at.ray, bundle.at.scanline);
  const int kind = tables.gradient;
  const Vector3 gradient = kind == 6    ? GradientEstimator<6>(tables, ray, bundle).at(lane)
                           : kind == 10 ? GradientEstimator<10>(tables, ray, bundle).at(lane)
                           : kind == 12 ? GradientEstimator<12>(tables, ray, bundle).at(lane)
                                        : GradientEstimator<26>(tables, ray, bundle).at(lane);
  return {hn::GetLane(gradient.u), hn::GetLane(gradient.v), hn::GetLane(gradient.k)};
}

}  // namespace
}  // namespace cubesim::cube3::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cubesim::cube3 {

HWY_EXPORT(shade_lanes);
HWY_EXPORT(gradient_lane);

void shade(const ShadingTables& tables, const RayBundle& bundle, std::uint16_t* rgba,
           std::ptrdiff_t stride, Leaves& leaves) {
  leaves.at.ray = bundle.at.ray;
  leaves.at.scanline = bundle.at.scanline;
  leaves.at.slices = bundle.at.slices;
  leaves.live = {};
  if (bundle.visible.empty() || tables.threshold.empty()) return;
  for (int channel = 0; channel < 4; ++channel) leaves.rgba[channel] = rgba + channel * stride;
  leaves.live = HWY_DYNAMIC_DISPATCH(shade_lanes)(tables, bundle, rgba, stride);
}

std::array<int, 3> gradient_at(const ShadingTables& tables, const RayBundle& bundle, int lane) {
  return HWY_DYNAMIC_DISPATCH(gradient_lane)(tables, bundle, lane);
}

}  // namespace cubesim::cube3
#endif
