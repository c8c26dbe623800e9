// The shader's three planes of samples: above, below and current.
#pragma once

#include <array>
#include <vector>

#include "base/buffer.hpp"
#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"

namespace cubesim::cube3 {

/// A partial ray with its eight neighbours. Lanes -1 and p of each can be read too.
struct RayBundle {
  PartialRay at;
  Span visible;                                ///< Lanes. If there are none, the rays are not set.
  std::array<const std::uint16_t*, 3> planes;  ///< The middle ray above, in and below the plane.
  std::ptrdiff_t stride;

  [[nodiscard]] const std::uint16_t* ray(int right, int down) const {
    return planes[1 + down] + right * stride;
  }
};

/// Gives the partial ray whose neighbours are complete once `newest` has come, if there is one.
inline bool completed_by(const PartialRay& newest, PartialRay& completed) {
  if (newest.ray < kShaderRayLag || newest.scanline < kShaderScanlineLag) return false;
  completed.ray = newest.ray - kShaderRayLag;
  completed.scanline = newest.scanline - kShaderScanlineLag;
  completed.slices = newest.slices;
  return true;
}

class AbcPlanes {
 public:
  explicit AbcPlanes(const Pass& pass);

  /// Takes partial rays in scanline order. Gives the one that this completes, if any.
  bool add(const Samples& samples, RayBundle& bundle);

 private:
  static constexpr int kPlanes = 3;

  /// Each plane starts with an empty ray, the left neighbour of ray 0.
  [[nodiscard]] int row(int ray, int scanline) const {
    return (scanline + kPlanes) % kPlanes * (pass_.rays() + 1) + ray + 1;
  }

  const Pass& pass_;
  Rows samples_;
  std::vector<Span> written_;  ///< For each row; the rest of it is 0.
};

}  // namespace cubesim::cube3
