#include "cube3/datapath/voxel_store.hpp"

#include <cmath>

#include "cube3/datapath/transpose.hpp"

namespace cubesim::cube3 {
namespace {

constexpr int kTileWidth = kVectorLanes;

/// For one run of x: as many as a plane crosses in z along it, or none if beams need no tiles.
int tiles_a_line(const Pass& pass) {
  if (pass.view.frame.axes.x == 0) return 0;
  const double slope =
      std::max(std::abs(pass.y.slope(0)), std::abs(pass.y.slope(pass.scanlines())));
  return static_cast<int>(
      std::min<double>(std::ceil(slope * kTileWidth) + 1, pass.view.frame.size.y));
}

int tiles(const Pass& pass) {
  return divide_up(pass.scene.volume.size.x, kTileWidth) * tiles_a_line(pass);
}

}  // namespace

VoxelStore::VoxelStore(const Pass& pass)
    : volume_(pass.scene.volume),
      frame_(pass.view.frame),
      along_x_(frame_.axes.x == 0),
      tiles_a_line_(tiles_a_line(pass)),
      tile_z_(tiles(pass), -1),
      tiles_(tiles(pass) * kTileWidth, pass.columns()) {}

std::size_t VoxelStore::bytes(const Pass& pass) {
  return sizeof(Voxel) * kTileWidth * tiles(pass) * pass.columns();
}

const Voxel* VoxelStore::gather(const BeamRequest& request, Voxel* scratch) {
  const int x = frame_.coordinate(request.slice);
  const int tile = x / kTileWidth * tiles_a_line_ + request.row % tiles_a_line_;
  if (tile_z_[tile] != request.row) load_tile(tile, round_down(x, kTileWidth), request.row);
  std::copy_n(tiles_[tile * kTileWidth + x % kTileWidth] + request.columns.begin,
              request.columns.size(), scratch);
  return scratch;
}

void VoxelStore::load_tile(int tile, int first_x, int z) {
  tile_z_[tile] = z;
  const std::ptrdiff_t stride = volume_.size.x;
  const Voxel* from = &volume_.voxels[volume_.index(first_x, 0, z)];
  const int first_row = tile * kTileWidth;
  // A tile that overhangs the volume in x takes in voxels of the next row, which nobody reads.
  const int whole_rows = round_down(volume_.size.y, kTransposeRows);
  for (int y = 0; y < whole_rows; y += kTransposeRows) {
    for (int ahead = y + kTransposeRows; ahead < std::min(y + 2 * kTransposeRows, volume_.size.y);
         ++ahead) {
      __builtin_prefetch(from + ahead * stride, 0, 2);
    }
    transpose(from + y * stride, stride, kTileWidth, tiles_[first_row] + y, tiles_.stride());
  }
  for (int y = whole_rows; y < volume_.size.y; ++y) {
    for (int x = 0; x < kTileWidth; ++x) tiles_[first_row + x][y] = from[y * stride + x];
  }
}

}  // namespace cubesim::cube3
