#include "gl/datapath/fragments.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "gl/datapath/fragments.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace cubesim::gl::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<float> kF32;
constexpr hn::ScalableTag<std::int32_t> kI32;
constexpr hn::ScalableTag<std::uint32_t> kU32;
using F32 = hn::Vec<decltype(kF32)>;
using I32 = hn::Vec<decltype(kI32)>;
using U32 = hn::Vec<decltype(kU32)>;
using Mask = hn::Mask<decltype(kF32)>;
using Four = std::array<F32, 4>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(kF32));
constexpr float kPerCode = 1.0F / 65535;

HWY_INLINE F32 splat(double value) {
  return hn::Set(kF32, static_cast<float>(value));
}

// Nothing here is a fused multiply-add, which only some processors have.
HWY_INLINE F32 mix(F32 a, F32 b, F32 weight) {
  return a + (b - a) * weight;
}

HWY_INLINE F32 low_half(U32 words) {
  return hn::ConvertTo(kF32, hn::BitCast(kI32, hn::And(words, hn::Set(kU32, 0xffff))));
}

HWY_INLINE F32 high_half(U32 words) {
  return hn::ConvertTo(kF32, hn::BitCast(kI32, hn::ShiftRight<16>(words)));
}

/// Where a vector of samples lies in a texture.
class Footprint {
 public:
  HWY_INLINE Footprint(const Texture& texture, const Four& coordinates) : texture_(texture) {
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      const int size = texture.size[axis];
      // A lane beyond the triangle may hold anything, and the comparison makes even a NaN 0.
      const F32 raw = coordinates[axis] * splat(size) - splat(0.5);
      const F32 at = hn::Min(hn::IfThenElseZero(raw > hn::Zero(kF32), raw), splat(size - 1));
      corner[axis] = hn::Min(hn::ConvertTo(kI32, at), hn::Set(kI32, std::max(size - 2, 0)));
      weight_[axis] = at - hn::ConvertTo(kF32, corner[axis]);
    }
    offset_ = hn::ShiftLeft<1>((corner[2] * hn::Set(kI32, texture.size.y) + corner[1]) *
                                   hn::Set(kI32, texture.size.x) +
                               corner[0]);
  }

  [[nodiscard]] HWY_INLINE F32 sample(int channel) const {
    const std::uint16_t* texels = texture_.texels.data() + channel * texture_.count();
    const std::ptrdiff_t row = texture_.size.x;
    const auto edge = [&](const std::uint16_t* first) HWY_ATTR {
      const U32 pair =
          hn::GatherOffset(kU32, reinterpret_cast<const std::uint32_t*>(first), offset_);
      return mix(low_half(pair), high_half(pair), weight_[0]);
    };
    F32 value = mix(edge(texels), edge(texels + row), weight_[1]);
    if (texture_.size.z > 1) {
      texels += row * texture_.size.y;
      value = mix(value, mix(edge(texels), edge(texels + row), weight_[1]), weight_[2]);
    }
    return value * splat(kPerCode);
  }

  std::array<I32, 3> corner;

 private:
  const Texture& texture_;
  std::array<F32, 3> weight_;
  I32 offset_;
};

/// Returns false if the fragments would change nothing.
HWY_INLINE bool look_up(const State& state, F32 alpha, Four& colour) {
  const ColourTable& table = *state.table;
  const F32 place = (alpha * splat(table.scale) + splat(table.bias)) * splat(ColourTable::kEntries);
  const I32 index = hn::ConvertTo(
      kI32, hn::Min(hn::Max(place, hn::Zero(kF32)), splat(ColourTable::kEntries - 1)));
  const U32 blue_alpha = hn::GatherIndex(kU32, table.blue_alpha.data(), index);
  if (state.blend == Blend::kOver && hn::AllTrue(kU32, blue_alpha == hn::Zero(kU32))) return false;
  const U32 red_green = hn::GatherIndex(kU32, table.red_green.data(), index);
  colour = {low_half(red_green) * splat(kPerCode), high_half(red_green) * splat(kPerCode),
            low_half(blue_alpha) * splat(kPerCode), high_half(blue_alpha) * splat(kPerCode)};
  return true;
}

HWY_INLINE void store_where(Mask live, F32 value, float* to) {
  hn::StoreU(hn::IfThenElse(live, value, hn::LoadU(kF32, to)), kF32, to);
}

HWY_INLINE void blend(Blend how, Mask live, const Four& colour, FrameBuffer& buffer, int x, int y) {
#pragma GCC unroll 4
  for (int channel = 0; channel < 4; ++channel) {
    float* to = buffer.row(channel, y) + x;
    const F32 behind = hn::LoadU(kF32, to);
    F32 value = colour[channel];
    if (how == Blend::kOver) value += behind * (splat(1) - colour[3]);
    if (how == Blend::kMax) value = hn::Max(value, behind);
    store_where(live, value, to);
  }
}

HWY_INLINE Mask inside(const Box& box, const Four& coordinates, Mask live) {
#pragma GCC unroll 3
  for (int axis = 0; axis < 3; ++axis) {
    live = hn::And(live, hn::And(coordinates[axis] >= splat(box.low[axis]),
                                 coordinates[axis] < splat(box.high[axis])));
  }
  return live;
}

/// One row of a triangle.
class SpanShader {
 public:
  HWY_INLINE SpanShader(const State& state, const WindowTriangle& triangle, FrameBuffer& buffer,
                        TexelBanks* banks, Span columns, int y)
      : state_(state),
        triangle_(triangle),
        buffer_(buffer),
        banks_(banks),
        columns_(columns),
        y_(y) {}

  /// Returns the fragments that were shaded.
  HWY_INLINE std::uint64_t run() {
    static constexpr std::array<float, 16> kNumbers = {0, 1, 2,  3,  4,  5,  6,  7,
                                                       8, 9, 10, 11, 12, 13, 14, 15};
    static_assert(kLanes <= kNumbers.size());
    const Line depth = line(triangle_.depth);
    const Line inverse_w = line(triangle_.inverse_w);
    const std::array varying = {line(triangle_.varying[0]), line(triangle_.varying[1]),
                                line(triangle_.varying[2]), line(triangle_.varying[3])};
    std::uint64_t shaded = 0;
    F32 along = hn::LoadU(kF32, kNumbers.data());
    for (int x = columns_.begin; x < columns_.end; x += kLanes, along += splat(kLanes)) {
      const Mask live = test(x, along < splat(columns_.size()), depth.at(along));
      if (hn::AllFalse(kF32, live)) continue;
      shaded += hn::CountTrue(kF32, live);
      Four values = {varying[0].at(along), varying[1].at(along), varying[2].at(along),
                     varying[3].at(along)};
      if (triangle_.perspective) {
        const F32 w = splat(1) / inverse_w.at(along);
#pragma GCC unroll 4
        for (F32& value : values) value *= w;
      }
      shade(x, live, values, depth.at(along));
    }
    return shaded;
  }

 private:
  struct Line {
    [[nodiscard]] HWY_INLINE F32 at(F32 along) const { return first + step * along; }
    F32 first;
    F32 step;
  };

  [[nodiscard]] HWY_INLINE Line line(const Interpolant& gradient) const {
    return {splat(gradient.at(columns_.begin, y_)), splat(gradient.per_x)};
  }

  HWY_INLINE Mask test(int x, Mask live, F32 depth) {
    if (state_.stencil != Stencil::kOff) {
      const F32 bits = hn::LoadU(kF32, buffer_.row(FrameBuffer::kStencil, y_) + x);
      live = hn::And(live, bits == splat(state_.stencil == Stencil::kWhereSet ? 1 : 0));
    }
    if (state_.depth == Depth::kOff) return live;
    return hn::And(live, depth < hn::LoadU(kF32, buffer_.row(FrameBuffer::kDepth, y_) + x));
  }

  HWY_INLINE void shade(int x, Mask live, Four colour, F32 depth) {
    bool shows = true;
    if (state_.texture) {
      const Footprint footprint(*state_.texture, colour);
      for (int axis = 0; banks_ != nullptr && axis < 3; ++axis) {
        hn::StoreU(
            hn::IfThenElse(hn::RebindMask(kI32, live), footprint.corner[axis], hn::Set(kI32, -1)),
            kI32, banks_->corners(axis) + x);
      }
      if (state_.texture_box) live = inside(*state_.texture_box, colour, live);
      const F32 alpha = footprint.sample(state_.texture->channels - 1);
      if (state_.table) {
        shows = look_up(state_, alpha, colour);
      } else if (state_.texture->channels == 1) {
        colour = {alpha, alpha, alpha, alpha};
      } else {
        colour = {footprint.sample(0), footprint.sample(1), footprint.sample(2), alpha};
      }
    }
    if (state_.depth == Depth::kTestAndWrite)
      store_where(live, depth, buffer_.row(FrameBuffer::kDepth, y_) + x);
    if (shows) blend(state_.blend, live, colour, buffer_, x, y_);
  }

  const State& state_;
  const WindowTriangle& triangle_;
  FrameBuffer& buffer_;
  TexelBanks* banks_;
  Span columns_;
  int y_;
};

void invert(float* bits, int count) {
  for (int x = 0; x < count; x += kLanes) {
    store_where(hn::FirstN(kF32, std::min(count - x, kLanes)), splat(1) - hn::LoadU(kF32, bits + x),
                bits + x);
  }
}

FragmentCounts rasterize_rows(const State& state, const WindowTriangle& triangle, Span rows,
                              FrameBuffer& buffer, TexelBanks* banks) {
  FragmentCounts counts;
  if (!state.texture) banks = nullptr;
  for (int y = rows.begin; y < rows.end; ++y) {
    const Span columns = triangle.columns(y);
    if (columns.empty()) continue;
    counts.covered += columns.size();
    if (state.stencil == Stencil::kInvert) {
      invert(buffer.row(FrameBuffer::kStencil, y) + columns.begin, columns.size());
      continue;
    }
    if (banks != nullptr) std::fill_n(banks->corners(0) + columns.begin, columns.size(), -1);
    counts.shaded += SpanShader(state, triangle, buffer, banks, columns, y).run();
    if (banks != nullptr) banks->fetch(*state.texture, columns);
  }
  return counts;
}

}  // namespace
}  // namespace cubesim::gl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cubesim::gl {

HWY_EXPORT(rasterize_rows);

FragmentCounts rasterize(const State& state, const WindowTriangle& triangle, Span rows,
                         FrameBuffer& buffer, TexelBanks* banks) {
  return HWY_DYNAMIC_DISPATCH(rasterize_rows)(state, triangle, rows, buffer, banks);
}

}  // namespace cubesim::gl
#endif
