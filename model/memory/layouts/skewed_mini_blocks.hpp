// Mini-blocks skewed over the banks, as in VolumePro. With p modules, mini-block (u, v, w) is in
// bank u/p + v/p + w/p. So along any axis a module's next mini-block is in the next bank, whose row
// can open while this one is read.
//
// Where a burst holds several mini-blocks, they are neighbours along x and count as one.
#pragma once

#include <algorithm>
#include <bit>

#include "base/span.hpp"
#include "memory/layout.hpp"
#include "memory/layouts/tiling.hpp"

namespace cubesim::memory {

class SkewedMiniBlocks final : public Layout {
 public:
  static constexpr int kGrain = kMiniBlock;
  static constexpr bool kChoosesBanks = true;

  explicit SkewedMiniBlocks(const LayoutShape& shape)
      : blocks_(shape.size, Address(kMiniBlock)),
        modules_(shape.modules),
        banks_(shape.banks),
        run_(std::clamp<int>(shape.burst_voxels / blocks_.voxels(), 1,
                             static_cast<int>(std::bit_ceil<unsigned>(blocks_.tiles.x)))),
        in_a_bank_(divide_up(blocks_.tiles.x, run_ * banks_) * run_, blocks_.tiles.y,
                   blocks_.tiles.z) {}

  [[nodiscard]] Place place(Address voxel) const override {
    const Address block = blocks_.tile_of(voxel);
    const int turn = block.x / run_;  // The column is u/p already.
    const Address in_bank(turn / banks_ * run_ + block.x % run_, block.y, block.z);
    return {raster_offset(in_bank, in_a_bank_) * blocks_.voxels() +
                raster_offset(voxel % blocks_.tile, blocks_.tile),
            turn + block.y / modules_ + block.z / modules_};
  }

 private:
  Tiling blocks_;
  int modules_;
  int banks_;
  int run_;            ///< Mini-blocks along x before the bank changes.
  Address in_a_bank_;  ///< Mini-blocks along each axis.
};

}  // namespace cubesim::memory
