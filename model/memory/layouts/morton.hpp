// Morton order, or Z-order: an offset takes its bits from x, y and z in turn. Every aligned cube is
// then one run of addresses, so bursts and rows of any size hold compact boxes, and the layout need
// not know the DRAM. Each side is padded to a power of two.
#pragma once

#include "memory/layout.hpp"

namespace cubesim::memory {

class Morton final : public Layout {
 public:
  static constexpr int kGrain = kMiniBlock;  // The lowest three bits are a mini-block.
  static constexpr bool kChoosesBanks = false;

  explicit Morton(const LayoutShape& shape) : size_(shape.size) {}

  [[nodiscard]] Place place(Address voxel) const override {
    constexpr int kCoordinateBits = 16;
    std::int64_t offset = 0;
    int next = 0;
    for (int bit = 0; bit < kCoordinateBits; ++bit) {
      for (int axis = 0; axis < 3; ++axis) {
        // A short side has no high bits, and leaves no gaps for them.
        if (size_[axis] > 1 << bit) offset |= std::int64_t{voxel[axis] >> bit & 1} << next++;
      }
    }
    return {offset};
  }

 private:
  Address size_;
};

}  // namespace cubesim::memory
