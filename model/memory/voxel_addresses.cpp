#include "memory/voxel_addresses.hpp"

#include <algorithm>

#include "base/span.hpp"

namespace cubesim::memory {

VoxelAddresses::VoxelAddresses(const LayoutKind& kind, LayoutShape shape, const Mapping& mapping)
    : column_mask_(shape.row_voxels - 1), banks_(kind.chooses_banks ? shape.banks : 1) {
  const Address volume(round_up(shape.size.x, shape.modules), shape.size.y, shape.size.z);
  shape.size.x = 0;
  for (int x = 0; x < volume.x; ++x) shape.size.x = std::max(shape.size.x, mapping.column(x) + 1);
  const std::unique_ptr<Layout> layout = kind.make(shape);

  std::int64_t last = 0;
  for (int axis = 0; axis < 3; ++axis) {
    std::int64_t furthest = 0;
    for (int coordinate = 0; coordinate < volume[axis]; ++coordinate) {
      Address voxel(0);
      voxel[axis] = axis == 0 ? mapping.column(coordinate) : coordinate;
      const Layout::Place place = layout->place(voxel);
      terms_[axis].push_back(place.offset << kBankBits | place.bank % banks_);
      furthest = std::max(furthest, place.offset);
    }
    last += furthest;
  }
  // Each volume starts a row of the DRAM.
  buffer_term_ = ((last | column_mask_) + 1) << kBankBits;
}

}  // namespace cubesim::memory
