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
struct Gradient {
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
  Gradient depth;
  bool perspective;
  Gradient inverse_w;
  /// Over w: the colour, or with a texture its coordinates.
  std::array<Gradient, 4> varying;

 private:
  /// Not negative at the pixels inside. All are whole numbers, which doubles hold exactly.
  std::array<Gradient, 3> edges_;
};

/// Calls `emit` with each triangle of what the view volume and the clip planes leave of one.
class Clipper {
 public:
  explicit Clipper(const State& state);

  template <class Emit>
  void clip(const ShadedVertex& a, const ShadedVertex& b, const ShadedVertex& c, Emit emit) {
    const unsigned out_a = outside(a);
    const unsigned out_b = outside(b);
    const unsigned out_c = outside(c);
    if ((out_a & out_b & out_c) != 0) return;
    if ((out_a | out_b | out_c) == 0) {
      emit({&a, &b, &c});
      return;
    }
    polygon_ = {a, b, c};
    cut_polygon(out_a | out_b | out_c);
    for (std::size_t last = 2; last < polygon_.size(); ++last) {
      emit({polygon_.data(), &polygon_[last - 1], &polygon_[last]});
    }
  }

 private:
  /// A bit for each plane.
  [[nodiscard]] unsigned outside(const ShadedVertex& vertex) const;
  void cut_polygon(unsigned by);

  std::vector<glm::dvec4> planes_;
  std::vector<ShadedVertex> polygon_;
  std::vector<ShadedVertex> kept_;
};

}  // namespace cubesim::gl
