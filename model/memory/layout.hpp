// Layouts: how a module's voxels lie in its bursts, rows and banks.
//
// A layout sees one module's share of the volume. There a voxel's x is its column, which counts
// only the voxels of its row that the mapping gives to this module.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "memory/mapping.hpp"

namespace cubesim::memory {

/// Voxels along the edge of a mini-block.
inline constexpr int kMiniBlock = 2;

struct LayoutShape {
  Address size;  ///< Of a module's share.
  int modules;
  int grain;  ///< As in MappingShape.
  int burst_voxels;
  int row_voxels;
  int banks;
};

class Layout {
 public:
  struct Place {
    /// In voxels, from the module's start, or from the bank's if the layout chooses banks.
    std::int64_t offset;
    int bank = 0;  ///< Modulo the banks.
  };

  virtual ~Layout() = default;
  /// It must be the sum of the places of (x, 0, 0), (0, y, 0) and (0, 0, z), as it is in hardware
  /// that steps an address. No two voxels may have the same.
  [[nodiscard]] virtual Place place(Address voxel) const = 0;
};

struct LayoutKind {
  const char* name;
  std::unique_ptr<Layout> (*make)(const LayoutShape&);
  /// The grain for a machine whose fetch unit can take mini-blocks. Other machines' is 1.
  int grain;
  bool chooses_banks;  ///< Otherwise the address map does.
};

params::Names layout_names();
const LayoutKind& layout_named(const std::string& name);

}  // namespace cubesim::memory
