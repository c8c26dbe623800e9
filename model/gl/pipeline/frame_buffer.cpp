#include "gl/pipeline/frame_buffer.hpp"
#include "base/memory_limit.hpp"

#include <algorithm>

namespace cubesim::gl {

FrameBuffer::FrameBuffer(glm::ivec2 size) : size_(size) {
  require_memory(1.0 * size.x * size.y * int{kPlanes} * sizeof(float),
                 "the frame buffer for this view");
  rows_ = RowsOf<float>(size.y * kPlanes, size.x);
  fill({kDepth, kDepth + 1}, {{0, size.x}, {0, size.y}}, 1);
}

void FrameBuffer::fill(Span planes, Rect rect, float value) {
  for (int y = rect.y.begin; y < rect.y.end; ++y) {
    for (int plane = planes.begin; plane < planes.end; ++plane) {
      std::fill_n(row(plane, y) + rect.x.begin, rect.x.size(), value);
    }
  }
}

Pixels FrameBuffer::read(Rect rect, Format format) const {
  Pixels pixels(rect, format);
  const int first = format == Format::kRgba ? kRed : format == Format::kDepth ? kDepth : kAlpha;
  for (int channel = 0; channel < pixels.channels() && rect.area() > 0; ++channel) {
    for (int y = rect.y.begin; y < rect.y.end; ++y) {
      std::copy_n(row(first + channel, y) + rect.x.begin, rect.x.size(),
                  &pixels.at(channel, rect.x.begin, y));
    }
  }
  return pixels;
}

void FrameBuffer::write(const Pixels& pixels) {
  const Rect& rect = pixels.rect;
  const Span planes =
      pixels.format == Format::kDepth ? Span{kDepth, kDepth + 1} : Span{kRed, kAlpha + 1};
  for (int plane = planes.begin; plane < planes.end; ++plane) {
    for (int y = rect.y.begin; y < rect.y.end; ++y) {
      std::copy_n(&pixels.values[pixels.index(pixels.channels() == 1 ? 0 : plane, rect.x.begin, y)],
                  rect.x.size(), row(plane, y) + rect.x.begin);
    }
  }
}

Image FrameBuffer::picture() const {
  Image image(size_.x);
  for (int y = 0; y < size_.y; ++y) {
    for (int x = 0; x < size_.x; ++x) {
      image.set(x, size_.y - 1 - y, {row(kRed, y)[x], row(kGreen, y)[x], row(kBlue, y)[x]});
    }
  }
  return image;
}

Pixels convolve(const Pixels& pixels, const Kernel& kernel) {
  const auto [columns, rows] = pixels.rect;
  const auto height = static_cast<int>(kernel.size());
  const auto width = static_cast<int>(kernel.front().size());
  Pixels result(pixels.rect, pixels.format);
  for (int channel = 0; channel < pixels.channels(); ++channel) {
    for (int y = rows.begin; y < rows.end; ++y) {
      for (int x = columns.begin; x < columns.end; ++x) {
        double sum = 0;
        for (int up = 0; up < height; ++up) {
          const int from_y = std::clamp(y + up - height / 2, rows.begin, rows.end - 1);
          for (int right = 0; right < width; ++right) {
            sum += kernel[up][right] *
                   pixels.at(channel,
                             std::clamp(x + right - width / 2, columns.begin, columns.end - 1),
                             from_y);
          }
        }
        result.at(channel, x, y) = static_cast<float>(sum);
      }
    }
  }
  return result;
}

}  // namespace cubesim::gl
