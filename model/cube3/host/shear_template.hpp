// The X template as the Fast Bus needs it: which discrete ray each voxel of a beam belongs to.
#pragma once

#include <cstdint>

#include "base/buffer.hpp"
#include "cube3/host/ray_template.hpp"

namespace cubesim::cube3 {

class ShearTemplate {
 public:
  ShearTemplate(const RayTemplate& x, int voxels, int slices) : first_ray_(slices, voxels + 1) {
    for (int slice = 0; slice < slices; ++slice) {
      int ray = 1;
      for (int column = 0; column <= voxels; ++column) {
        while (ray <= x.rays() && x.voxel(ray, slice) < column) ++ray;
        first_ray_[slice][column] = static_cast<std::uint16_t>(ray);
      }
    }
  }

  /// For each column, the first discrete ray at or after it. Where the next column has the same
  /// entry, diverging rays pass on either side of the voxel.
  [[nodiscard]] const std::uint16_t* first_ray(int slice) const { return first_ray_[slice]; }

  /// The discrete rays that take their voxels from these columns.
  [[nodiscard]] Span rays(int slice, Span columns) const {
    return {first_ray_[slice][columns.begin], first_ray_[slice][columns.end]};
  }

 private:
  Rows first_ray_;
};

}  // namespace cubesim::cube3
