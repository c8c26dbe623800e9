// The emulator's frame buffer, with the operations that move whole blocks of its pixels.
#pragma once

#include "base/buffer.hpp"
#include "gl/pipeline/api.hpp"

namespace cubesim::gl {

class FrameBuffer {
 public:
  enum Plane : std::uint8_t { kRed, kGreen, kBlue, kAlpha, kDepth, kStencil, kPlanes };

  FrameBuffer() = default;
  explicit FrameBuffer(glm::ivec2 size);

  [[nodiscard]] glm::ivec2 size() const { return size_; }
  /// Has room for a vector beyond its end.
  float* row(int plane, int y) { return rows_[y * kPlanes + plane]; }
  [[nodiscard]] const float* row(int plane, int y) const { return rows_[y * kPlanes + plane]; }

  void fill(Span planes, Rect rect, float value);
  [[nodiscard]] Pixels read(Rect rect, Format format) const;
  void write(const Pixels& pixels);
  [[nodiscard]] Image picture() const;

 private:
  glm::ivec2 size_{0};
  RowsOf<float> rows_;
};

Pixels convolve(const Pixels& pixels, const Kernel& kernel);

}  // namespace cubesim::gl
