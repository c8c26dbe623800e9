// Sweep-planes' first half: the card resamples the plane of each scanline's rays, and the host
// reads it back. The view is turned a quarter about x after the projection, so a column of the
// buffer is a ray, also in perspective, and its rows are depths.
#pragma once

#include <array>
#include <vector>

#include "gl/canvas.hpp"

namespace cubesim::gl {

class SweepBuffers {
 public:
  /// What a sample is that lies outside the volume, or was clipped.
  static constexpr float kOutside = -1;

  /// Takes the frame buffer.
  explicit SweepBuffers(const Canvas& canvas);

  /// Scanlines count from the top, and may lie outside the image. The last three stay.
  void sweep(int scanline);
  [[nodiscard]] const Pixels& plane(int scanline) const { return planes_[(scanline + 3) % 3]; }

  /// Of each row. In perspective the far ones are further apart, by one sampling step at most.
  std::vector<double> depths;
  std::vector<double> steps;  ///< The depth that each stands for.

 private:
  [[nodiscard]] Rect window_bounds(const State& state, const Proxy& proxy) const;

  const Canvas& canvas_;
  bool gradients_;
  glm::dmat4 to_clip_;
  std::array<Pixels, 3> planes_;
};

}  // namespace cubesim::gl
