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

inline void load_plane(const Pass& pass, const VoxelStore& voxels, int plane, RayPlanes& planes,
                       Voxel* scratch) {
  constexpr int kPrefetchBeams = 4;
  const Span slices = pass.y.inside(plane);
  const auto beam = [&](int slice) {
    return voxels.read({plane, slice, pass.y.voxel(plane, slice), {0, pass.columns()}, false});
  };
  planes.begin_plane(plane);
  for (int slice = slices.begin; slice < slices.end; ++slice) {
    if (slices.contains(slice + kPrefetchBeams)) VoxelStore::prefetch(beam(slice + kPrefetchBeams));
    planes.write(align(pass, beam(slice), scratch));
  }
  planes.end_plane();
}

/// Calls `visit(bundle)` for each ray of some scanlines, in order.
template <class Visit>
void for_each_ray(const Pass& pass, const VoxelStore& voxels, Span scanlines, Visit visit) {
  RayPlanes planes(pass, 2);
  AbcPlanes samples(pass);
  std::optional<ExactNeighbours> exact;
  if (pass.interpolation == Interpolation::kExact) exact.emplace(pass, pass.slices());
  Rows scratch(1, std::max(pass.columns(), pass.slices()));

  // Gradients need the scanline above the first and the one below the last.
  const int first = std::max(scanlines.begin - 1, 0);
  load_plane(pass, voxels, first, planes, scratch[0]);
  for (int scanline = first; scanline < scanlines.end + kShaderScanlineLag; ++scanline) {
    load_plane(pass, voxels, scanline + 1, planes, scratch[0]);
    for (int ray = 0; ray < pass.rays(); ++ray) {
      Neighbourhood around = planes.read({ray, scanline, {0, pass.slices()}});
      if (exact) around = exact->around(around);
      const std::optional<RayBundle> bundle = samples.add(interpolate(around, scratch[0]));
      if (bundle && scanlines.contains(bundle->at.scanline)) visit(*bundle);
    }
  }
}

}  // namespace cubesim::cube3
