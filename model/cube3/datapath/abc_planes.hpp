// The shader's three planes of samples: above, below and current.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "base/buffer.hpp"
#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"

namespace cubesim::cube3 {

/// A partial ray with its eight neighbours. Lanes -1 and p of each can be read too.
struct RayBundle {
  PartialRay at;
  Span visible;                                            ///< Lanes.
  std::array<std::array<const std::uint16_t*, 3>, 3> rays;  ///< [1 + planes down][1 + rays right]
};

class AbcPlanes {
 public:
  explicit AbcPlanes(const Pass& pass);

  /// Takes partial rays in scanline order. Gives the one whose neighbours are now complete,
  /// kShaderRayLag rays and kShaderScanlineLag scanlines back, if there is one.
  std::optional<RayBundle> add(const Samples& samples);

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
