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

/// `scratch` has two rows, each as long as a beam.
inline void load_plane(const Pass& pass, VoxelStore& voxels, int plane, RayPlanes& planes,
                       Rows& scratch) {
  constexpr int kPrefetchBeams = 4;
  const Span slices = pass.y.inside(plane);
  const auto beam = [&](int slice) {
    return BeamRequest{plane, slice, pass.y.voxel(plane, slice), {0, pass.columns()}, false};
  };
  planes.begin_plane(plane);
  for (int slice = slices.begin; slice < slices.end; ++slice) {
    if (slices.contains(slice + kPrefetchBeams)) voxels.prefetch(beam(slice + kPrefetchBeams));
    planes.write(align(pass, voxels.read(beam(slice), scratch[0]), scratch[1]));
  }
  planes.end_plane();
}

/// Calls `visit(bundle)` for each ray of some scanlines, in order.
template <class Visit>
void for_each_ray(const Pass& pass, Span scanlines, Visit visit) {
  VoxelStore voxels(pass);
  RayPlanes planes(pass, 2);
  AbcPlanes abc(pass);
  std::optional<ExactNeighbours> exact;
  if (pass.interpolation == Interpolation::kExact) exact.emplace(pass, pass.slices());
  Rows scratch(2, std::max(pass.columns(), pass.slices()));
  PartialRay at{0, 0, {0, pass.slices()}};
  Neighbourhood around{};
  Samples samples{};
  RayBundle bundle{};

  // Gradients need the scanline above the first and the one below the last.
  const int first = std::max(scanlines.begin - 1, 0);
  load_plane(pass, voxels, first, planes, scratch);
  for (int scanline = first; scanline < scanlines.end + kShaderScanlineLag; ++scanline) {
    load_plane(pass, voxels, scanline + 1, planes, scratch);
    for (int ray = 0; ray < pass.rays(); ++ray) {
      at.ray = ray;
      at.scanline = scanline;
      planes.read(at, around);
      interpolate(exact ? exact->around(around) : around, scratch[0], samples);
      if (abc.add(samples, bundle) && scanlines.contains(bundle.at.scanline)) visit(bundle);
    }
  }
}

}  // namespace cubesim::cube3
