// The X template as the Fast Bus needs it: which discrete ray each voxel of a beam belongs to.
#pragma once

#include <cstdint>
#include <vector>

#include "base/buffer.hpp"
#include "cube3/host/ray_template.hpp"

namespace cubesim::cube3 {

class ShearTemplate {
 public:
  ShearTemplate(const RayTemplate& x, int voxels, int slices)
      : voxels_(voxels), first_ray_(x.parallel() ? 0 : slices, voxels + 1) {
    for (int slice = 0; slice < slices; ++slice) {
      if (x.parallel()) {
        whole_beam_.push_back(Span{0, voxels}.shifted(-x.voxel(0, slice)));
        continue;
      }
      std::uint16_t* first_ray = first_ray_[slice];
      for (int column = 0, ray = 1; column <= voxels; ++column) {
        while (ray <= x.rays() && x.voxel(ray, slice) < column) ++ray;
        first_ray[column] = static_cast<std::uint16_t>(ray);
      }
      whole_beam_.push_back({first_ray[0], first_ray[voxels]});
    }
  }

  /// In perspective: for each column, the first discrete ray at or after it. Where the next column
  /// has the same entry, diverging rays pass on either side of the voxel.
  [[nodiscard]] const std::uint16_t* first_ray(int slice) const { return first_ray_[slice]; }

  /// The discrete rays that take their voxels from these columns.
  [[nodiscard]] Span rays(int slice, Span columns) const {
    const Span whole = whole_beam_[slice];
    if (columns.size() == voxels_) return whole;
    if (whole.size() == voxels_) return columns.shifted(whole.begin);
    return {first_ray_[slice][columns.begin], first_ray_[slice][columns.end]};
  }

 private:
  int voxels_;
  Rows first_ray_;
  std::vector<Span> whole_beam_;
};

}  // namespace cubesim::cube3
