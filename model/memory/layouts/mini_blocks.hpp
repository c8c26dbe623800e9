// Mini-blocks of 2 x 2 x 2 voxels, in raster order. A burst is as useful along one axis as along
// another, but a module's next mini-block along y or z is often another row of the same bank.
#pragma once

#include "memory/layout.hpp"
#include "memory/layouts/tiling.hpp"

namespace cubesim::memory {

class MiniBlocks final : public Layout {
 public:
  static constexpr int kGrain = kMiniBlock;
  static constexpr bool kChoosesBanks = false;

  explicit MiniBlocks(const LayoutShape& shape) : blocks_(shape.size, Address(kMiniBlock)) {}
  [[nodiscard]] Place place(Address voxel) const override { return {blocks_.offset(voxel)}; }

 private:
  Tiling blocks_;
};

}  // namespace cubesim::memory
