#include "cube4/datapath/whole_triangle.hpp"

#include <algorithm>
#include <array>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cube4/datapath/whole_triangle.cpp"
#include <hwy/foreach_target.h>
#include "cube4/datapath/tile_finder-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube4::HWY_NAMESPACE {
namespace {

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

/// The part of the volume that one thread may touch.
class Slab {
 public:
  HWY_INLINE Slab(DensityVolume& volume, Span slices, glm::ivec3 origin)
      : row_(volume.size.x),
        slice_(row_ * volume.size.y),
        origin_(&volume.voxels[volume.index(origin.x, origin.y, origin.z)]),
        last_whole_(volume.voxels.data() + slices.end * slice_ - origin_ - (kTileRows - 1) * row_ -
                    kTileWidth) {}

  [[nodiscard]] HWY_INLINE std::ptrdiff_t offset(const Tiles& tiles, int tile) const {
    return tiles.x[tile] + tiles.y[tile] * row_ + tiles.z[tile] * slice_;
  }

  HWY_INLINE void prefetch(std::ptrdiff_t offset) const {
    __builtin_prefetch(origin_ + offset, 1);
    if (offset <= last_whole_) __builtin_prefetch(origin_ + offset + (kTileRows - 1) * row_, 1);
  }

  /// Returns how many voxels grew. A tile that overhangs its row writes back what it found there.
  [[nodiscard]] HWY_INLINE std::size_t write_max(std::ptrdiff_t offset, I32 density) const {
    if (HWY_UNLIKELY(offset > last_whole_)) return write_singly(origin_ + offset, density);
    const I32 stored = hn::PromoteTo(kI32, load(kBytes, origin_ + offset));
    store(hn::DemoteTo(kBytes, hn::Max(density, stored)), kBytes, origin_ + offset);
    return hn::CountTrue(kI32, density > stored);
  }

 private:
  static constexpr hn::Rebind<std::uint8_t, decltype(kI32)> kBytes{};

  template <class Tag>
  HWY_INLINE hn::Vec<Tag> load(Tag tag, const std::uint8_t* at) const {
    if constexpr (kTileRows == 1) {
      return hn::LoadU(tag, at);
    } else {
      const hn::Half<Tag> half;
      return Combine(tag, hn::LoadU(half, at + row_), hn::LoadU(half, at));
    }
  }

  template <class Tag>
  HWY_INLINE void store(hn::Vec<Tag> bytes, Tag tag, std::uint8_t* at) const {
    if constexpr (kTileRows == 1) {
      hn::StoreU(bytes, tag, at);
    } else {
      // In this order, since in a narrow volume the first row's overhang is the second row.
      const hn::Half<Tag> half;
      hn::StoreU(LowerHalf(half, bytes), half, at);
      hn::StoreU(UpperHalf(half, bytes), half, at + row_);
    }
  }

  /// For the slab's last tiles, which overhang another thread's voxels.
  HWY_INLINE std::size_t write_singly(std::uint8_t* at, I32 density) const {
    std::array<std::int32_t, kLanes> lanes{};
    hn::StoreU(density, kI32, lanes.data());
    std::size_t grown = 0;
    for (int lane = 0; lane < kLanes; ++lane) {
      const std::ptrdiff_t voxel = lane / kTileWidth * row_ + lane % kTileWidth;
      if (lanes[lane] == 0 || lanes[lane] <= at[voxel]) continue;
      at[voxel] = static_cast<std::uint8_t>(lanes[lane]);
      ++grown;
    }
    return grown;
  }

  std::ptrdiff_t row_;
  std::ptrdiff_t slice_;
  std::uint8_t* origin_;
  std::ptrdiff_t last_whole_;
};

// Several short loops, since the processor cannot overlap the turns of one long one.
HWY_NOINLINE void write_tiles(const TriangleSetup& setup, const Filter& filter, const Tiles& tiles,
                              const Slab slab, VoxelCounts& counts) {
  const I32 lane = counting_from(0);
  std::array<Tiles::Row, kPlanes> at_tile;
  std::array<I32, kPlanes> across_tile;
#pragma GCC unroll 7
  for (int plane = 0; plane < kPlanes; ++plane) {
    const I32 step_x = splat(setup.step[0][plane]);
    across_tile[plane] =
        plus(times(hn::And(lane, splat(kTileWidth - 1)), step_x),
             hn::IfThenZeroElse(lane < splat(kTileWidth), splat(setup.step[1][plane])));
  }
  for (int tile = 0; tile < tiles.count; tile += kLanes) {
    const auto some = [&](const Tiles::Row& row) HWY_ATTR { return hn::LoadU(kI32, &row[tile]); };
#pragma GCC unroll 7
    for (int plane = 0; plane < kPlanes; ++plane) {
      hn::StoreU(plus(distance_at(setup, plane, some(tiles.y), some(tiles.z)),
                      times(some(tiles.x), splat(setup.step[0][plane]))),
                 kI32, &at_tile[plane][tile]);
    }
  }

  std::array<std::ptrdiff_t, Tiles::kRoom> offsets;
  std::array<I32, Tiles::kRoom> regions;
  std::array<I32, Tiles::kRoom> sums;
  const I32 lane_bit = splat(1) << lane;
  for (int tile = 0; tile < tiles.count; ++tile) {
    offsets[tile] = slab.offset(tiles, tile);
    slab.prefetch(offsets[tile]);
    std::array<I32, kPlanes> distance;
#pragma GCC unroll 7
    for (int plane = 0; plane < kPlanes; ++plane) {
      distance[plane] = plus(splat(at_tile[plane][tile]), across_tile[plane]);
    }
    const NearestLanes nearest = find_nearest(distance, setup.length, filter.point);
    regions[tile] =
        hn::IfThenElseZero(hn::TestBit(splat(tiles.lanes[tile]), lane_bit), nearest.region);
    sums[tile] = squared_distance(nearest);
  }

  const DensityTable table(filter);
  std::array<I32, Tiles::kRoom> densities;
  for (int tile = 0; tile < tiles.count; ++tile) {
    densities[tile] = table.look_up(regions[tile], sums[tile]);
  }

  RegionTally tally(counts);
  std::uint64_t written = 0;
  for (int tile = 0; tile < tiles.count; ++tile) {
    tally.add(regions[tile], densities[tile] > hn::Zero(kI32));
    written += slab.write_max(offsets[tile], densities[tile]);
  }
  tally.flush();
  counts.written += written;
}

void triangle_lanes(const TriangleSetup& setup, const Filter& filter, Span slices,
                    DensityVolume& volume, VoxelCounts& counts) {
  const Slab slab(volume, slices, setup.low);
  for_each_batch(setup, filter, slices, [&](const Tiles& tiles) HWY_ATTR {
    write_tiles(setup, filter, tiles, slab, counts);
  });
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
