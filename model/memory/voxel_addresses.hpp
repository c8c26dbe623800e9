// Each voxel's address in its module, from the mapping and the layout. It is the sum of a term for
// each coordinate, which are kept in tables.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "memory/layout.hpp"

namespace cubesim::memory {

class VoxelAddresses {
 public:
  VoxelAddresses() = default;
  /// `shape.size` is that of each whole volume in the memory.
  VoxelAddresses(const LayoutKind& kind, LayoutShape shape, const Mapping& mapping);

  /// Along x they reach to the end of the last partial beam.
  [[nodiscard]] const std::int64_t* terms(int axis) const { return terms_[axis].data(); }
  [[nodiscard]] std::int64_t sum_at(Address voxel, int buffer) const {
    return terms_[0][voxel.x] + terms_[1][voxel.y] + terms_[2][voxel.z] + buffer * buffer_term_;
  }
  /// In voxels: along a row, then across the banks, and then the rows.
  [[nodiscard]] std::int64_t address(std::int64_t sum) const {
    const std::int64_t offset = sum >> kBankBits;
    const std::int64_t column = offset & column_mask_;
    return (offset - column) * banks_ + (sum & (banks_ - 1)) * (column_mask_ + 1) + column;
  }

 private:
  /// A term has its bank below its offset, with room for three to be added.
  static constexpr int kBankBits = 10;

  std::array<std::vector<std::int64_t>, 3> terms_;
  std::int64_t buffer_term_ = 0;
  std::int64_t column_mask_ = 0;
  std::int64_t banks_ = 1;  ///< That the layout chooses from.
};

}  // namespace cubesim::memory
