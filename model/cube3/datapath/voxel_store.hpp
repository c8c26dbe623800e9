// The contents of the cubic frame buffer, as the host computer keeps them. Which module holds a
// voxel is the business of the timing model alone.
#pragma once

#include <cstddef>
#include <vector>

#include "base/buffer.hpp"
#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"

namespace cubesim::cube3 {

class VoxelStore {
 public:
  explicit VoxelStore(const Pass& pass);

  /// The memory that a store for this pass takes.
  static std::size_t bytes(const Pass& pass);

  /// A beam along x is borrowed from the volume. One along y is written to `scratch`.
  Beam read(const BeamRequest& request, Voxel* scratch) {
    return {request, along_x_ ? in_volume(request) : gather(request, scratch)};
  }

  /// Starts the host's own memory on a beam that will soon be used. Out of line, GCC would take
  /// this for a function without effect and drop the call.
  [[gnu::always_inline]] void prefetch(const BeamRequest& request) const {
    if (!along_x_) return;
    const Voxel* voxels = in_volume(request);
    for (int column = 0; column < request.columns.size(); column += kVectorLanes) {
      __builtin_prefetch(voxels + column, 0, 2);
    }
  }

 private:
  [[nodiscard]] const Voxel* in_volume(const BeamRequest& request) const {
    const glm::ivec3 at = frame_.address(request.columns.begin, request.row, request.slice);
    return &volume_.voxels[volume_.index(at.x, at.y, at.z)];
  }
  const Voxel* gather(const BeamRequest& request, Voxel* scratch);
  void load_tile(int tile, int first_x, int z);

  const Volume& volume_;
  Frame frame_;
  bool along_x_;

  // Beams along y come from transposed tiles, each a cache line wide in x and one voxel thick in
  // z. Only the tiles that the present projection ray plane passes through are kept.
  int tiles_a_line_;
  std::vector<int> tile_z_;
  Rows tiles_;
};

}  // namespace cubesim::cube3
