// Cuts triangles in object space.
#pragma once

#include <vector>

#include "gl/pipeline/api.hpp"

namespace cubesim::gl {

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
