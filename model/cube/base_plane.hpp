// The distorted picture that a machine makes, and the host's warp of it onto the image.
#pragma once

#include <glm/vec2.hpp>

#include <array>
#include <cstdint>
#include <functional>

#include "base/buffer.hpp"
#include "cube/frame.hpp"
#include "scene/image.hpp"
#include "scene/scene.hpp"

namespace cubesim::cube {

/// Red, green and blue, each multiplied by the opacity, and the opacity. Projections that are not
/// shaded have their density in the red channel, and an opacity of 1 where there is a sample.
using Rgba = std::array<std::uint16_t, 4>;

class BasePlane {
 public:
  struct Shape {
    Frame frame;
    double depth;       ///< Of each ray's first sample,
    glm::ivec2 origin;  ///< and where that of ray 0 in scanline 0 is.
    glm::ivec2 size;    ///< Rays and scanlines. The last of each is empty.
    /// For x-rays: the integral, in finest spacings, that a red of 1 stands for at a ray.
    std::function<double(glm::dvec2)> integral;
  };

  explicit BasePlane(Shape shape)
      : shape_(std::move(shape)),
        pixels_(static_cast<std::size_t>(shape_.size.x) * shape_.size.y) {}

  void set(int ray, int scanline, const Rgba& rgba) { pixels_[index(ray, scanline)] = rgba; }
  [[nodiscard]] const Rgba& at(int ray, int scanline) const {
    return pixels_[index(ray, scanline)];
  }

  /// Draws those pixels of the image that belong to this base plane, by bilinear interpolation.
  void warp(const Scene& scene, Image& image, int threads) const;

 private:
  [[nodiscard]] std::size_t index(int ray, int scanline) const {
    return static_cast<std::size_t>(scanline) * shape_.size.x + ray;
  }

  Shape shape_;
  Buffer<Rgba> pixels_;
};

}  // namespace cubesim::cube
