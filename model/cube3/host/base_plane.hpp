// The distorted picture that the machine makes, and the host's warp of it onto the image.
#pragma once

#include "base/buffer.hpp"
#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"
#include "scene/image.hpp"

namespace cubesim::cube3 {

class BasePlane {
 public:
  explicit BasePlane(const Pass& pass)
      : pass_(pass), pixels_(static_cast<std::size_t>(pass.rays()) * pass.scanlines()) {}

  void set(const Pixel& pixel) { pixels_[index(pixel.ray, pixel.scanline)] = pixel.rgba; }
  [[nodiscard]] const Rgba& at(int ray, int scanline) const {
    return pixels_[index(ray, scanline)];
  }

  /// Draws those pixels of the image that belong to this base plane, by bilinear interpolation.
  void warp(Image& image, int threads) const;

 private:
  [[nodiscard]] std::size_t index(int ray, int scanline) const {
    return static_cast<std::size_t>(scanline) * pass_.rays() + ray;
  }

  const Pass& pass_;
  Buffer<Rgba> pixels_;
};

}  // namespace cubesim::cube3
