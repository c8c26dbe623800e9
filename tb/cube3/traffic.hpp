// A pass's traffic, listed by plain loops, for the units' testbenches.
#pragma once

#include <vector>

#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"

namespace cubesim::cube3 {

inline std::vector<BeamRequest> all_requests(const Pass& pass, int pipelines) {
  std::vector<BeamRequest> requests;
  for (int plane = 1; plane <= pass.scanlines(); ++plane) {
    for (int slice = 0; slice < pass.slices(); ++slice) {
      const int row = pass.y.voxel(plane, slice);
      if (row < 0 || row >= pass.view.frame.size.y) continue;
      for (int column = 0; column < pass.columns(); column += pipelines) {
        requests.push_back(
            {plane, slice, row, {column, std::min(column + pipelines, pass.columns())}, false});
      }
    }
    if (!requests.empty()) requests.back().ends_plane = true;
  }
  return requests;
}

inline std::vector<PartialRay> all_partial_rays(const Pass& pass, int pipelines) {
  std::vector<PartialRay> rays;
  for (int scanline = 0; scanline < pass.scanlines(); ++scanline) {
    for (int ray = 0; ray < pass.rays(); ++ray) {
      for (int slice = 0; slice < pass.slices(); slice += pipelines) {
        rays.push_back({ray, scanline, {slice, std::min(slice + pipelines, pass.slices())}});
      }
    }
  }
  return rays;
}

/// Straight from the volume. Ray 0 and plane 0 are empty by definition.
inline Voxel discrete_voxel(const Pass& pass, int ray, int plane, int slice) {
  if (ray == 0 || plane == 0) return 0;
  const glm::ivec3 at =
      pass.view.frame.address(pass.x.voxel(ray, slice), pass.y.voxel(plane, slice), slice);
  return pass.scene.volume.at(at.x, at.y, at.z);
}

}  // namespace cubesim::cube3
