// The contents of the cubic frame buffer, laid out for the host computer: every beam is
// contiguous. Which module holds a voxel is the business of the timing model alone.
#pragma once

#include <cstddef>

#include "base/buffer.hpp"
#include "cube3/datapath/items.hpp"
#include "cube3/host/frame.hpp"

namespace cubesim::cube3 {

class VoxelStore {
 public:
  /// When the beams run along y this holds a copy of the volume; otherwise it refers to it.
  VoxelStore(const Volume& volume, const Frame& frame, int threads);

  [[nodiscard]] Beam read(const BeamRequest& request) const {
    return {request, first_ + request.row * row_stride_ + request.slice * slice_stride_ +
                         request.columns.begin};
  }

  /// Starts the host's own memory on a beam that will soon be used.
  static void prefetch(const Beam& beam) {
    for (int column = 0; column < beam.request.columns.size(); column += kVectorLanes) {
      __builtin_prefetch(beam.voxels + column);
    }
  }

 private:
  Buffer<Voxel> swapped_;
  const Voxel* first_;
  std::ptrdiff_t row_stride_;
  std::ptrdiff_t slice_stride_;
};

}  // namespace cubesim::cube3
