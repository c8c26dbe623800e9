// The contents of the 2-D skewed buffers: projection ray planes, written a beam at a time and
// read a ray at a time. The host computer keeps each discrete ray contiguous.
#pragma once

#include <vector>

#include "base/buffer.hpp"
#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"

namespace cubesim::cube3 {

class RayPlanes {
 public:
  /// Keeps the last `planes` planes written. All start empty, as plane 0 must.
  RayPlanes(const Pass& pass, int planes);

  /// A plane's beams come between these two, in order of their slices. Slices that get no beam
  /// read as empty.
  void begin_plane(int plane);
  void write(const AlignedBeam& beam);
  void end_plane();

  /// From planes `at.scanline` and `at.scanline + 1`.
  void read(const PartialRay& at, Neighbourhood& voxels) const;

 private:
  struct Plane {
    Rows rays;
    Span slices;  ///< Those that may hold anything.
  };

  void flush_blocks_before(int slice);
  void flush_block();

  const Pass& pass_;
  std::vector<Plane> planes_;
  std::uint16_t weight_z_;

  // Beams collect in a block of slices, which is then transposed whole.
  Rows block_;
  int block_start_ = 0;
  Plane* writing_ = nullptr;
  Span to_write_;  ///< The new plane's slices, and those to be wiped of the old.
};

}  // namespace cubesim::cube3
