// A square picture of 8-bit red, green and blue, top row first.
#pragma once

#include <glm/vec3.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace cubesim {

struct Image {
  explicit Image(int pixels_a_side = 0)
      : size(pixels_a_side), rgb(std::size_t{3} * pixels_a_side * pixels_a_side) {}

  /// Channels run from 0 to 1, and are clamped.
  void set(int x, int y, glm::dvec3 colour) {
    std::uint8_t* pixel = &rgb[3 * (static_cast<std::size_t>(y) * size + x)];
    for (int channel = 0; channel < 3; ++channel) {
      // Halves of twice the value, rounded up: to the nearest, without a call into libm.
      const auto halves = static_cast<int>(std::clamp(colour[channel], 0.0, 1.0) * 510);
      pixel[channel] = static_cast<std::uint8_t>((halves + 1) / 2);
    }
  }
  bool operator==(const Image&) const = default;

  int size;
  std::vector<std::uint8_t> rgb;
};

}  // namespace cubesim
