#include "cube4/datapath/whole_triangle.hpp"

#include <algorithm>
#include <cmath>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cube4/datapath/whole_triangle.cpp"
#include <hwy/foreach_target.h>
#include "cube4/datapath/distance-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube4::HWY_NAMESPACE {
namespace {

using F32 = hn::Vec<decltype(kF32)>;

/// Finds, for a vector of rows, the columns that no plane puts out of reach.
class SpanFinder {
 public:
  HWY_INLINE SpanFinder(const TriangleSetup& setup, const Filter& filter) : setup_(setup) {
    // With slack for what rounding can add up to in the box, so that no span is ever too short.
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
    limits_ = {limit(kA, -reach, reach),
               limit(kB, -reach, static_cast<float>(setup.length[0]) + reach),
               limit(kE, -reach, kFar), limit(kF, -reach, kFar), limit(kG, -reach, kFar)};
  }

  /// As offsets from the box's first column, both included.
  HWY_INLINE void find(int first_y, int z, std::int32_t* firsts, std::int32_t* lasts) const {
    const F32 width = hn::Set(kF32, static_cast<float>(setup_.high.x - setup_.low.x));
    F32 first = hn::Zero(kF32);
    F32 last = width;
#pragma GCC unroll 5
    for (const Limit& limit : limits_) {
      const I32 at_start = splat(setup_.distance(limit.plane, {setup_.low.x, first_y, z})) +
                           times(counting_from(0), splat(setup_.step[1][limit.plane]));
      const F32 distance = hn::ConvertTo(kF32, at_start);
      first =
          hn::Max(first, (hn::Set(kF32, limit.enter) - distance) * hn::Set(kF32, limit.per_column));
      last =
          hn::Min(last, (hn::Set(kF32, limit.leave) - distance) * hn::Set(kF32, limit.per_column));
    }
    const F32 one = hn::Set(kF32, 1);
    hn::StoreU(hn::ConvertTo(kI32, hn::Ceil(hn::Min(first, width + one))), kI32, firsts);
    hn::StoreU(hn::ConvertTo(kI32, hn::Floor(hn::Max(last, hn::Neg(one)))), kI32, lasts);
  }

 private:
  struct Limit {
    Plane plane;
    float
        enter;  ///< The distances between which a row is in reach, in the order that it meets them.
    float leave;
    float per_column;
  };

  const TriangleSetup& setup_;
  std::array<Limit, 5> limits_{};
};

/// Counts voxels by region, in four bits each of a lane, and empties those before they fill.
class RegionTally {
 public:
  HWY_INLINE explicit RegionTally(VoxelCounts& counts) : counts_(counts), packed_(hn::Zero(kU32)) {}

  HWY_INLINE void add(I32 region, Mask counted) {
    const auto one = hn::BitCast(kU32, hn::IfThenElseZero(counted, splat(1)));
    packed_ += one << hn::BitCast(kU32, hn::ShiftLeft<2>(region));
    if (++vectors_ == 15) flush();
  }

  HWY_INLINE void flush() {
    // Odd and even regions in bytes, which hold the sum over 16 lanes.
    const auto nibbles = hn::Set(kU32, 0x0f0f0f0f);
    const std::array sums = {
        hn::GetLane(hn::SumOfLanes(kU32, hn::And(packed_, nibbles))),
        hn::GetLane(hn::SumOfLanes(kU32, hn::And(hn::ShiftRight<4>(packed_), nibbles)))};
    for (int region = 1; region < 8; ++region) {
      counts_.regions[region] += sums[region % 2] >> 8 * (region / 2) & 0xff;
    }
    packed_ = hn::Zero(kU32);
    vectors_ = 0;
  }

 private:
  VoxelCounts& counts_;
  hn::Vec<decltype(kU32)> packed_;
  int vectors_ = 0;
};

/// Returns how many voxels grew. `room` voxels are left in the row.
HWY_INLINE std::size_t write_max(I32 density, std::uint8_t* voxels, int room) {
  const hn::Rebind<std::uint8_t, decltype(kI32)> bytes;
  // Past the end of a row may lie another thread's voxels.
  std::array<std::uint8_t, kLanes> tail{};
  std::uint8_t* at = room < kLanes ? std::copy_n(voxels, room, tail.data()) - room : voxels;
  const I32 stored = hn::PromoteTo(kI32, hn::LoadU(bytes, at));
  hn::StoreU(hn::DemoteTo(bytes, hn::Max(density, stored)), bytes, at);
  if (room < kLanes) std::copy_n(at, room, voxels);
  return hn::CountTrue(kI32, density > stored);
}

void triangle_lanes(const TriangleSetup& given, const Filter& filter, Span slices,
                    DensityVolume& volume, VoxelCounts& counts) {
  const TriangleSetup setup = given;  // The stores of bytes could alias the original.
  const SpanFinder finder(setup, filter);
  RegionTally tally(counts);
  std::array<I32, kPlanes> across_lanes;
  for (int plane = 0; plane < kPlanes; ++plane) {
    across_lanes[plane] = times(counting_from(0), splat(setup.step[0][plane]));
  }

  std::uint8_t* const voxels = volume.voxels.data();
  const std::ptrdiff_t row_stride = volume.size.x;
  const std::ptrdiff_t slice_stride = row_stride * volume.size.y;
  std::uint64_t written = 0;
  const auto do_span = [&](int first, int last, int y, int z) HWY_ATTR {
    std::uint8_t* row = voxels + y * row_stride + z * slice_stride;
    // The next slice's span will be near this one.
    if (first <= last) __builtin_prefetch(row + slice_stride + first, 1);
    for (int x = first; x <= last; x += kLanes) {
      std::array<I32, kPlanes> distance;
#pragma GCC unroll 7
      for (int plane = 0; plane < kPlanes; ++plane) {
        distance[plane] = splat(setup.distance(plane, {x, y, z})) + across_lanes[plane];
      }
      NearestLanes nearest = find_nearest(distance, setup.length, filter.point);
      nearest.region = hn::IfThenZeroElse(counting_from(x) > splat(last), nearest.region);
      const I32 density = filter_density(nearest, filter);
      tally.add(nearest.region, density > hn::Zero(kI32));
      written += write_max(density, row + x, static_cast<int>(row_stride) - x);
    }
  };

  for (int z = std::max(setup.low.z, slices.begin); z <= std::min(setup.high.z, slices.end - 1);
       ++z) {
    for (int first_y = setup.low.y; first_y <= setup.high.y; first_y += kLanes) {
      std::array<std::int32_t, kLanes> firsts{};
      std::array<std::int32_t, kLanes> lasts{};
      finder.find(first_y, z, firsts.data(), lasts.data());
      for (int row = 0; row < std::min(kLanes, setup.high.y + 1 - first_y); ++row) {
        do_span(setup.low.x + firsts[row], setup.low.x + lasts[row], first_y + row, z);
      }
    }
  }
  tally.flush();
  counts.written += written;
}

}  // namespace
}  // namespace cubesim::cube4::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cubesim::cube4 {

HWY_EXPORT(triangle_lanes);

void voxelize_triangle(const TriangleSetup& setup, const Filter& filter, Span slices,
                       DensityVolume& volume, VoxelCounts& counts) {
  HWY_DYNAMIC_DISPATCH(triangle_lanes)(setup, filter, slices, volume, counts);
}

}  // namespace cubesim::cube4
#endif
