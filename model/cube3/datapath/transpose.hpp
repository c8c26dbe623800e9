// Turns rows of voxels into columns.
#pragma once

#include <cstddef>

#include "base/buffer.hpp"
#include "scene/volume.hpp"

namespace cubesim::cube3 {

inline constexpr int kTransposeRows = kVectorLanes;
inline constexpr int kTransposeColumns = 8;

/// to[column][row] = from[row][column], for kTransposeRows rows and a multiple of
/// kTransposeColumns columns.
void transpose(const Voxel* from, std::ptrdiff_t from_stride, int columns, Voxel* to,
               std::ptrdiff_t to_stride);

}  // namespace cubesim::cube3
