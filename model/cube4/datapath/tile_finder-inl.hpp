// Covers with tiles the voxels that a triangle may reach. Included once for each instruction set.
#if defined(CUBESIM_CUBE4_TILE_FINDER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef CUBESIM_CUBE4_TILE_FINDER_INL
#undef CUBESIM_CUBE4_TILE_FINDER_INL
#else
#define CUBESIM_CUBE4_TILE_FINDER_INL
#endif

#include <glm/geometric.hpp>

#include <algorithm>
#include <array>
#include <cmath>

#include "cube4/datapath/distance-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube4::HWY_NAMESPACE {

// A tile is a vector of voxels in one slice. The filter leaves runs of about eight in reach, so a
// wider vector takes two rows.
inline constexpr int kTileWidth = std::min(kLanes, 8);
inline constexpr int kTileRows = kLanes / kTileWidth;

using F32 = hn::Vec<decltype(kF32)>;

HWY_INLINE F32 real(float value) {
  return hn::Set(kF32, value);
}

/// A plane's distance at voxels that are counted from the box's first.
HWY_INLINE I32 distance_at(const TriangleSetup& setup, int plane, I32 y, I32 z) {
  return plus(plus(splat(setup.start[plane]), times(y, splat(setup.step[1][plane]))),
              times(z, splat(setup.step[2][plane])));
}

/// The columns of a vector of rows, both ends included.
struct Columns {
  I32 first;
  I32 last;
};

/// Bounds a row by five planes, which fit a large triangle, and by a sphere, which fits a small
/// one.
class RowBounds {
 public:
  HWY_INLINE RowBounds(const TriangleSetup& setup, const Filter& filter) : setup_(setup) {
    // With slack for what rounding can add up to in the box, so that no row is ever too short.
    const glm::ivec3 size = setup.high - setup.low + 1;
    const double rounding =
        4.0 * (size.x + size.y + size.z) / (1 << filter.fraction_bits) + 1.0 / 1024;
    const auto reach =
        static_cast<float>((filter.reach / filter.unit + rounding) * (1 << filter.point));
    const auto limit = [&](Plane plane, float low, float high) {
      const auto step = static_cast<float>(setup.step[0][plane]);
      return step < 0 ? Limit{plane, high, low, 1 / step}
                      : Limit{plane, low, high, 1 / std::max(step, 1e-9F)};
    };
    constexpr float kFar = 1e20F;
    const glm::vec3 length(setup.length[0], setup.length[1], setup.length[2]);
    limits_ = {limit(kA, -reach, reach), limit(kB, -reach, length.x + reach),
               limit(kE, -reach, kFar), limit(kF, -reach, kFar), limit(kG, -reach, kFar)};

    // The sphere is about the middle of the longest edge. The median leads from there to the apex.
    middle_ = length.x / 2;
    const float median_squared =
        (length.y * length.y + length.z * length.z) / 2 - middle_ * middle_;
    const float radius = 1.0001F * std::sqrt(std::max(middle_ * middle_, median_squared)) + reach;
    radius_squared_ = radius * radius;
    step_ = {setup.step[0][kA], setup.step[0][kB], setup.step[0][kE]};
    per_step_squared_ = 1 / std::max(glm::dot(step_, step_), 1e-9F);
  }

  /// The columns that any of a tile's rows may need, from the rows at `y` on.
  HWY_INLINE Columns find(I32 y, I32 z) const {
    const F32 width = real(static_cast<float>(setup_.high.x - setup_.low.x));
    std::array<I32, kLimits> distances;
#pragma GCC unroll 5
    for (int limit = 0; limit < kLimits; ++limit) {
      distances[limit] = distance_at(setup_, limits_[limit].plane, y, z);
    }
    F32 first = width + real(1);
    F32 last = real(-1);
#pragma GCC unroll 2
    for (int row = 0; row < kTileRows; ++row) {
      std::array<F32, kLimits> at;
      F32 enter = hn::Zero(kF32);
      F32 leave = width;
#pragma GCC unroll 5
      for (int number = 0; number < kLimits; ++number) {
        const Limit& limit = limits_[number];
        at[number] = hn::ConvertTo(kF32, distances[number]);
        distances[number] = plus(distances[number], splat(setup_.step[1][limit.plane]));
        enter = hn::Max(enter, (real(limit.enter) - at[number]) * real(limit.per_column));
        leave = hn::Min(leave, (real(limit.leave) - at[number]) * real(limit.per_column));
      }
      const auto in_sphere = clip_to_sphere(at[0], at[1] - real(middle_), at[2], enter, leave);
      const auto some = hn::And(in_sphere, enter <= leave);
      first = hn::IfThenElse(some, hn::Min(first, enter), first);
      last = hn::IfThenElse(some, hn::Max(last, leave), last);
    }
    return {hn::ConvertTo(kI32, hn::Ceil(first)), hn::ConvertTo(kI32, hn::Floor(last))};
  }

 private:
  /// A row is in reach between two distances, in the order that it meets them.
  struct Limit {
    Plane plane;
    float enter;
    float leave;
    float per_column;
  };
  static constexpr int kLimits = 5;

  /// Planes a, b and e are square to each other. Returns the rows that meet the sphere at all.
  HWY_INLINE hn::Mask<decltype(kF32)> clip_to_sphere(F32 a, F32 b, F32 e, F32& enter,
                                                     F32& leave) const {
    const F32 nearest =
        hn::MulAdd(a, real(step_.x), hn::MulAdd(b, real(step_.y), e * real(step_.z))) *
        real(-per_step_squared_);
    a = hn::MulAdd(nearest, real(step_.x), a);
    b = hn::MulAdd(nearest, real(step_.y), b);
    e = hn::MulAdd(nearest, real(step_.z), e);
    const F32 inside = real(radius_squared_) - hn::MulAdd(a, a, hn::MulAdd(b, b, e * e));
    const F32 half_chord = hn::Sqrt(hn::Abs(inside) * real(per_step_squared_));
    enter = hn::Max(enter, nearest - half_chord);
    leave = hn::Min(leave, nearest + half_chord);
    return inside >= hn::Zero(kF32);
  }

  const TriangleSetup& setup_;
  std::array<Limit, kLimits> limits_{};
  float middle_;
  float radius_squared_;
  glm::vec3 step_{};
  float per_step_squared_;
};

/// The numbers of the lanes that are set, from lane 0 on.
HWY_INLINE I32 numbers_of(Mask set) {
#if HWY_TARGET == HWY_AVX2
  // Highway 1.0's Compress() would copy its table to the stack on every call.
  static constexpr auto kNumbers = [] {
    std::array<std::array<std::uint8_t, kLanes>, 1 << kLanes> table{};
    for (int bits = 0; bits < 1 << kLanes; ++bits) {
      for (int lane = 0, count = 0; lane < kLanes; ++lane) {
        if ((bits >> lane & 1) != 0) table[bits][count++] = static_cast<std::uint8_t>(lane);
      }
    }
    return table;
  }();
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(kI32, set, bits.data());
  const hn::Rebind<std::uint8_t, decltype(kI32)> bytes;
  return hn::PromoteTo(kI32, hn::LoadU(bytes, kNumbers[bits[0]].data()));
#else
  return hn::Compress(counting_from(0), set);
#endif
}

/// A batch of tiles, by their first voxels, counted from the box's first.
struct Tiles {
  static constexpr int kEnough = 64;
  static constexpr int kRoom = kEnough + 2 * kLanes;
  using Row = std::array<std::int32_t, kRoom>;

  int count = 0;
  Row x;
  Row y;
  Row z;
  Row lanes;  ///< A bit for each that is in the box.
};

/// Calls `visit(tiles)` for each batch. Short rows come and go too irregularly to branch on, so
/// they are listed first, a vector of them at a time.
template <class Visit>
HWY_INLINE void for_each_batch(const TriangleSetup& setup, const Filter& filter, Span slices,
                               Visit visit) {
  const RowBounds bounds(setup, filter);
  const int height = setup.high.y - setup.low.y + 1;
  const int bands = divide_up(height, kTileRows);
  const Span mine = intersect(slices, {setup.low.z, setup.high.z + 1}).shifted(-setup.low.z);

  // The lanes count through the bands of a slice, and on into the next slices.
  I32 z = hn::ConvertTo(
      kI32, (hn::ConvertTo(kF32, counting_from(0)) + real(0.5F)) / real(static_cast<float>(bands)));
  I32 y = times(counting_from(0) - times(z, splat(bands)), splat(kTileRows));
  z += splat(mine.begin);
  const I32 more_y = splat(kLanes % bands * kTileRows);
  const I32 more_z = splat(kLanes / bands);

  // NOLINTNEXTLINE(*-member-init): written before it is read, and too large to clear each time.
  Tiles tiles;
  for (std::int64_t left = std::int64_t{bands} * mine.size(); left > 0; left -= kLanes) {
    auto [x, last] = bounds.find(y, z);
    last = hn::IfThenElse(z < splat(mine.end), last, splat(-1));
    const I32 rows = hn::IfThenElse(y + splat(kTileRows - 1) < splat(height),
                                    splat(1 | (kTileRows - 1) << kTileWidth), splat(1));
    for (Mask open = hn::Not(x > last); !hn::AllFalse(kI32, open); open = hn::Not(x > last)) {
      const I32 columns = hn::Clamp(last - x, hn::Zero(kI32), splat(kTileWidth - 1));
      const auto order = hn::IndicesFromVec(kI32, numbers_of(open));
      const int count = tiles.count;
      const auto append = [&](I32 values, Tiles::Row& row) HWY_ATTR {
        hn::StoreU(hn::TableLookupLanes(values, order), kI32, row.data() + count);
      };
      append(x, tiles.x);
      append(y, tiles.y);
      append(z, tiles.z);
      append((rows << (columns + splat(1))) - rows, tiles.lanes);
      tiles.count = count + static_cast<int>(hn::CountTrue(kI32, open));
      if (tiles.count >= Tiles::kEnough) {
        visit(tiles);
        tiles.count = 0;
      }
      x += splat(kTileWidth);
    }
    y += more_y;
    const Mask same_slice = y < splat(height);
    z += more_z + hn::IfThenZeroElse(same_slice, splat(1));
    y -= hn::IfThenZeroElse(same_slice, splat(bands * kTileRows));
  }
  visit(tiles);
}

}  // namespace cubesim::cube4::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
