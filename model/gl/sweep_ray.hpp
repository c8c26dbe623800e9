// Sweep-planes' second half: the host walks down one column of a plane that it has read back.
#pragma once

#include <limits>
#include <vector>

#include "gl/sweep_buffers.hpp"

namespace cubesim::gl {

struct RayResult {
  glm::dvec3 colour{0};
  double transparency = 1;
  double depth = std::numeric_limits<double>::infinity();  ///< Where it met an opaque surface.
};

class SweepRay {
 public:
  /// The ray ends at the depth `limit`.
  SweepRay(const Canvas& canvas, const SweepBuffers& buffers, glm::ivec2 pixel, double limit,
           HostWork& work);

  RayResult maximum();
  /// Ends once next to no light can come through.
  RayResult composite();
  /// `values` are in the file's units, and rise. All but the last are translucent.
  RayResult iso_surfaces(const std::vector<double>& values);

 private:
  [[nodiscard]] float sample(int row) const { return column_[(row - rows_.begin) * stride_]; }
  [[nodiscard]] glm::dvec3 point(int x, int y, double depth) const;
  /// In codes for each finest spacing, or 0 where the data is flat. `back` is a share of the way to
  /// the row before.
  glm::dvec3 gradient(int row, double back);
  glm::dvec3 from_volume(double depth);
  glm::dvec3 from_buffers(int row);
  [[nodiscard]] glm::dvec3 from_texture(int row) const;

  const Canvas& canvas_;
  const Scene& scene_;
  const SweepBuffers& buffers_;
  const Pixels& plane_;
  glm::ivec2 pixel_;
  HostWork& work_;
  Span rows_;
  const float* column_ = nullptr;  ///< Of the densities, from the first of `rows_`.
  std::ptrdiff_t stride_ = 0;
};

}  // namespace cubesim::gl
