// The tables and registers with which both machines classify and light a sample.
#pragma once

#include <cstdint>
#include <vector>

#include "base/span.hpp"
#include "cube/fixed_point.hpp"
#include "cube/frame.hpp"
#include "rtl/cube_pkg.hpp"
#include "scene/scene.hpp"

namespace cubesim::cube {

struct Shading {
  /// The table's opacities are for samples `step` finest spacings apart.
  Shading(const Scene& scene, const Frame& frame, double step);

  [[nodiscard]] bool needs_gradient() const {
    return leaf == Leaf::kShaded && (lit || gradient_gain != 0);
  }

  Leaf leaf;
  /// Densities outside are empty: the user's thresholds, narrowed to what the table shows at all.
  Span threshold;

  /// Red, green, blue and the square root of the opacity, a byte each from the lowest. The index
  /// is the gradient's level above (density - density_base) >> density_shift.
  std::vector<std::uint32_t> classification;
  int density_base = 0;
  int density_shift = 0;
  std::uint16_t gradient_gain = 0;  ///< Q16. Twice the level, for each 4 codes of magnitude.

  bool lit;
  Q15Vector towards_light;
  Q15Vector halfway;
  std::uint16_t ambient;                 ///< Q14.
  std::uint16_t diffuse;                 ///< Q14.
  std::vector<std::uint32_t> highlight;  ///< Q14, over the cosine.

  /// Q15 of 1 / sqrt(x), for x in Q14 without its low bits.
  std::vector<std::uint32_t> roots;

 private:
  void fill_classification(const Scene& scene, double step);
};

}  // namespace cubesim::cube
