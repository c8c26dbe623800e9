#include "cube3/datapath/transpose.hpp"

#include <array>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cube3/datapath/transpose.cpp"
#include <hwy/foreach_target.h>
#include "cube/lanes-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube3::HWY_NAMESPACE {
namespace {

using namespace cube::HWY_NAMESPACE;

#if HWY_TARGET == HWY_SCALAR

void transpose_tile(const Voxel* from, std::ptrdiff_t /*from_stride*/, Voxel* to,
                    std::ptrdiff_t to_stride) {
  for (int column = 0; column < kTransposeColumns; ++column) to[column * to_stride] = from[column];
}

#else

/// Fills each 128-bit block of a vector from a row eight below that of the block before.
template <class Tag>
HWY_INLINE hn::Vec<Tag> load_blocks(Tag tag, const Voxel* from, std::ptrdiff_t stride) {
  if constexpr (hn::MaxLanes(Tag{}) == kTransposeColumns) {
    return hn::LoadU(tag, from);
  } else {
    const hn::Half<Tag> half;
    const Voxel* upper = from + static_cast<std::ptrdiff_t>(hn::Lanes(half)) * stride;
    return hn::Combine(tag, load_blocks(half, upper, stride), load_blocks(half, from, stride));
  }
}

using Tile = std::array<U16, kTransposeColumns>;

HWY_INLINE Tile shuffle(const Tile& tile) {
  Tile mixed;
#pragma GCC unroll 4
  for (std::size_t row = 0; row < 4; ++row) {
    mixed[2 * row] = hn::InterleaveLower(kU16, tile[row], tile[row + 4]);
    mixed[2 * row + 1] = hn::InterleaveUpper(kU16, tile[row], tile[row + 4]);
  }
  return mixed;
}

/// Three perfect shuffles transpose the 8 × 8 square in each block.
HWY_INLINE void transpose_tile(const Voxel* from, std::ptrdiff_t from_stride, Voxel* to,
                               std::ptrdiff_t to_stride) {
  Tile tile;
#pragma GCC unroll 8
  for (int row = 0; row < kTransposeColumns; ++row) {
    tile[row] = load_blocks(kU16, from + row * from_stride, from_stride);
  }
  tile = shuffle(shuffle(shuffle(tile)));
#pragma GCC unroll 8
  for (int column = 0; column < kTransposeColumns; ++column) {
    hn::StoreU(tile[column], kU16, to + column * to_stride);
  }
}

#endif

void transpose_lanes(const Voxel* from, std::ptrdiff_t from_stride, int columns, Voxel* to,
                     std::ptrdiff_t to_stride) {
  for (int column = 0; column < columns; column += kTransposeColumns) {
    for (int row = 0; row < kTransposeRows; row += kLanes) {
      transpose_tile(from + row * from_stride + column, from_stride, to + column * to_stride + row,
                     to_stride);
    }
  }
}

}  // namespace
}  // namespace cubesim::cube3::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cubesim::cube3 {

HWY_EXPORT(transpose_lanes);

void transpose(const Voxel* from, std::ptrdiff_t from_stride, int columns, Voxel* to,
               std::ptrdiff_t to_stride) {
  HWY_DYNAMIC_DISPATCH(transpose_lanes)(from, from_stride, columns, to, to_stride);
}

}  // namespace cubesim::cube3
#endif
