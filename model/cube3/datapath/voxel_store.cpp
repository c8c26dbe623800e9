#include "cube3/datapath/voxel_store.hpp"

#include "base/parallel.hpp"
#include "cube3/datapath/transpose.hpp"

namespace cubesim::cube3 {
namespace {

void swap_x_and_y(const Volume& volume, int z, Voxel* swapped) {
  const std::ptrdiff_t width = volume.size.x;
  const std::ptrdiff_t height = volume.size.y;
  const Voxel* from = &volume.voxels[volume.index(0, 0, z)];
  Voxel* to = swapped + volume.index(0, 0, z);
  const int tiled_rows = round_down(volume.size.y, kTransposeRows);
  const int tiled_columns = round_down(volume.size.x, kTransposeColumns);
  for (int y = 0; y < tiled_rows; y += kTransposeRows) {
    transpose(from + y * width, width, tiled_columns, to + y, height);
  }
  for (int y = 0; y < height; ++y) {
    for (int x = y < tiled_rows ? tiled_columns : 0; x < width; ++x) {
      to[x * height + y] = from[y * width + x];
    }
  }
}

}  // namespace

VoxelStore::VoxelStore(const Volume& volume, const Frame& frame, int threads)
    : first_(volume.voxels.data()) {
  std::array<std::ptrdiff_t, 3> strides = {1, volume.size.x,
                                           std::ptrdiff_t{volume.size.x} * volume.size.y};
  if (frame.axes.x != 0) {
    swapped_ = Buffer<Voxel>(volume.voxels.size());
    parallel_for(threads, volume.size.z, [&](int z) { swap_x_and_y(volume, z, swapped_.data()); });
    first_ = swapped_.data();
    strides[0] = volume.size.y;
    strides[1] = 1;
  }
  row_stride_ = strides[frame.axes.y];
  slice_stride_ = frame.face.reversed ? -strides[frame.axes.z] : strides[frame.axes.z];
  first_ += frame.base * strides[frame.axes.z];
}

}  // namespace cubesim::cube3
