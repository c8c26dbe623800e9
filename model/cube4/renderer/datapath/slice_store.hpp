// The slice buffers' contents: the latest slices of each layer, with emptiness all around.
#pragma once

#include "base/buffer.hpp"
#include "cube4/renderer/datapath/items.hpp"

namespace cubesim::cube4::renderer {

class SliceStore {
 public:
  /// A slice lasts until `slices` more have come.
  SliceStore(const Pass& pass, int slices);

  /// Takes these voxels from the volume, or the scan's from `sent` if that is not null.
  void write(const Beam& voxels, const Voxel* sent = nullptr);
  void read(const Beam& samples, Window& window) const;

 private:
  static constexpr int kBorder = 2;

  /// The row that holds the slice's row 0.
  [[nodiscard]] int first_row(int layer, int slice) const {
    return places_[slice + 1] + layer * rows_a_slice_;
  }

  const Pass& pass_;
  int layers_;
  int rows_a_slice_;
  std::vector<int> places_;  ///< From the slice before the volume to the one after.
  Rows voxels_;
};

}  // namespace cubesim::cube4::renderer
