// The datapath from the frame buffer to the shader's planes, with no clock and whole rays.
#pragma once

#include <optional>

#include "cube3/datapath/abc_planes.hpp"
#include "cube3/datapath/align.hpp"
#include "cube3/datapath/exact_neighbours.hpp"
#include "cube3/datapath/interpolate.hpp"
#include "cube3/datapath/ray_planes.hpp"
#include "cube3/datapath/voxel_store.hpp"
#include "cube3/host/pass.hpp"

namespace cubesim::cube3 {

class SampleStream {
 public:
  explicit SampleStream(const Pass& pass)
      : pass_(pass),
        voxels_(pass),
        planes_(pass, 2),
        abc_(pass),
        scratch_(2, std::max(pass.columns(), pass.slices())) {
    if (pass.interpolation == Interpolation::kExact) exact_.emplace(pass, pass.slices());
  }

  /// Calls `visit(bundle)` for each ray of some scanlines, in order. A later call must ask for
  /// later scanlines.
  template <class Visit>
  void for_each_ray(Span scanlines, Visit visit) {
    PartialRay at{0, 0, {0, pass_.slices()}};
    Neighbourhood around{};
    Samples samples{};
    RayBundle bundle{};

    // Gradients need the scanline above the first and the one below the last.
    const int first = std::max(scanlines.begin - 1, 0);
    load_plane(first);
    for (at.scanline = first; at.scanline < scanlines.end + kShaderScanlineLag; ++at.scanline) {
      load_plane(at.scanline + 1);
      for (at.ray = 0; at.ray < pass_.rays(); ++at.ray) {
        planes_.read(at, around);
        interpolate(exact_ ? exact_->around(around) : around, scratch_[0], samples);
        if (abc_.add(samples, bundle) && scanlines.contains(bundle.at.scanline)) visit(bundle);
      }
    }
  }

 private:
  void load_plane(int plane) {
    constexpr int kPrefetchBeams = 4;
    const Span slices = pass_.y.inside(plane);
    const auto beam = [&](int slice) {
      return BeamRequest{plane, slice, pass_.y.voxel(plane, slice), {0, pass_.columns()}, false};
    };
    planes_.begin_plane(plane);
    for (int slice = slices.begin; slice < slices.end; ++slice) {
      if (slices.contains(slice + kPrefetchBeams)) voxels_.prefetch(beam(slice + kPrefetchBeams));
      planes_.write(align(pass_, voxels_.read(beam(slice), scratch_[0]), scratch_[1]));
    }
    planes_.end_plane();
  }

  const Pass& pass_;
  VoxelStore voxels_;
  RayPlanes planes_;
  AbcPlanes abc_;
  std::optional<ExactNeighbours> exact_;
  Rows scratch_;
};

}  // namespace cubesim::cube3
