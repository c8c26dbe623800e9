// A triangle in window coordinates, ready to be rasterized.
//
// Corners snap to 1/256 of a pixel. A pixel is covered if its centre is inside, or on a left or a
// bottom edge, so triangles that share an edge never both have a pixel, and leave none out.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "gl/pipeline/api.hpp"

namespace cubesim::gl {

/// A value that is linear in window coordinates.
struct Interpolant {
  [[nodiscard]] double at(int x, int y) const { return origin + per_x * x + per_y * y; }

  double origin;  ///< At the centre of pixel 0, 0.
  double per_x;
  double per_y;
};

class WindowTriangle {
 public:
  /// The corners must be clipped already. Empty if it has no area, or meets no row of pixels.
  static std::optional<WindowTriangle> set_up(const State& state, glm::ivec2 viewport,
                                              const std::array<const ShadedVertex*, 3>& corners);

  /// The pixels that it covers in a row.
  [[nodiscard]] Span columns(int y) const;

  Rect bounds;
  Interpolant depth;
  bool perspective;
  Interpolant inverse_w;
  /// Over w: the colour, or with a texture its coordinates.
  std::array<Interpolant, 4> varying;

 private:
  /// Not negative at the pixels inside. All are whole numbers, which doubles hold exactly.
  std::array<Interpolant, 3> edges_;
};

}  // namespace cubesim::gl
