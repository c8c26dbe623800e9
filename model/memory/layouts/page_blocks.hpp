// Page-sized blocks. The volume is cut into blocks, as near to cubes as can be, that fill one row
// of each module. A beam along any axis then stays in a row for a block's length, and the next
// block is in the next bank.
#pragma once

#include "base/span.hpp"
#include "memory/layout.hpp"
#include "memory/layouts/tiling.hpp"

namespace cubesim::memory {

class PageBlocks final : public Layout {
 public:
  static constexpr int kGrain = kMiniBlock;
  static constexpr bool kChoosesBanks = true;

  explicit PageBlocks(const LayoutShape& shape)
      : block_(block_for(shape)),
        inside_(block_, Address(shape.grain)),
        banks_(shape.banks),
        in_a_bank_((shape.size + block_ - 1) / block_) {
    in_a_bank_.x = divide_up(in_a_bank_.x, banks_);
  }

  [[nodiscard]] Place place(Address voxel) const override {
    const Address block = voxel / block_;
    const std::int64_t row = raster_offset({block.x / banks_, block.y, block.z}, in_a_bank_);
    return {row * block_.x * block_.y * block_.z + inside_.offset(voxel % block_),
            block.x + block.y + block.z};
  }

 private:
  /// Doubles the side that is shortest in the volume, where a column is p voxels from the next.
  static Address block_for(const LayoutShape& shape) {
    Address block = glm::min(Address(shape.grain), shape.size);
    const Address pitch(shape.modules, 1, 1);
    while (block.x * block.y * block.z < shape.row_voxels) {
      int shortest = -1;
      for (int axis = 0; axis < 3; ++axis) {
        if (block[axis] >= shape.size[axis]) continue;
        if (shortest < 0 || block[axis] * pitch[axis] < block[shortest] * pitch[shortest])
          shortest = axis;
      }
      if (shortest < 0) break;
      block[shortest] *= 2;
    }
    return block;
  }

  Address block_;
  Tiling inside_;
  int banks_;
  Address in_a_bank_;  ///< Blocks along each axis.
};

}  // namespace cubesim::memory
