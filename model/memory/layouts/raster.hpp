// Raster order. A beam along x uses all of each burst, and any other beam one voxel of it.
#pragma once

#include "memory/layout.hpp"
#include "memory/layouts/tiling.hpp"

namespace cubesim::memory {

class Raster final : public Layout {
 public:
  static constexpr int kGrain = 1;
  static constexpr bool kChoosesBanks = false;

  explicit Raster(const LayoutShape& shape) : size_(shape.size) {}
  [[nodiscard]] Place place(Address voxel) const override { return {raster_offset(voxel, size_)}; }

 private:
  Address size_;
};

}  // namespace cubesim::memory
