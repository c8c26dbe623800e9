#include "gl/face_filters.hpp"

#include <cmath>
#include <numeric>

namespace cubesim::gl {
namespace {

/// A Laplacian of a Gaussian, which sums to 0, and turns a step of 1 into about ±1.
Kernel marr_hildreth() {
  constexpr int kSide = 7;
  Kernel kernel(kSide, std::vector<double>(kSide));
  double sum = 0;
  for (int tap = 0; tap < kSide * kSide; ++tap) {
    const glm::ivec2 at = glm::ivec2(tap % kSide, tap / kSide) - kSide / 2;
    const double half_square = (at.x * at.x + at.y * at.y) / 2.0;
    sum += kernel[tap / kSide][tap % kSide] = (1 - half_square) * std::exp(-half_square);
  }
  for (std::vector<double>& row : kernel) {
    for (double& weight : row) weight -= sum / (kSide * kSide);
  }
  return kernel;
}

Kernel kernel_for(const ClipSettings& settings) {
  switch (settings.filter) {
    case FaceFilter::kLaplacian:
      return {{0, -1, 0}, {-1, 4, -1}, {0, -1, 0}};
    case FaceFilter::kMarrHildreth:
      return marr_hildreth();
    case FaceFilter::kBlur:
      return {{0.0625, 0.125, 0.0625}, {0.125, 0.25, 0.125}, {0.0625, 0.125, 0.0625}};
    default:
      return {settings.kernel.rbegin(), settings.kernel.rend()};
  }
}

/// A median is no convolution, so the host does it.
Pixels median(const Pixels& pixels) {
  const auto [columns, rows] = pixels.rect;
  Pixels result(pixels.rect, pixels.format);
  std::array<float, 9> around{};
  for (int y = rows.begin; y < rows.end; ++y) {
    for (int x = columns.begin; x < columns.end; ++x) {
      for (int tap = 0; tap < 9; ++tap) {
        around[tap] = pixels.at(0, std::clamp(x + tap % 3 - 1, columns.begin, columns.end - 1),
                                std::clamp(y + tap / 3 - 1, rows.begin, rows.end - 1));
      }
      std::ranges::nth_element(around, around.begin() + 4);
      result.at(0, x, y) = around[4];
    }
  }
  return result;
}

}  // namespace

Pixels filter_frame_buffer(Api& api, Rect rect, const ClipSettings& settings, HostWork& host) {
  Pixels plain = api.read_pixels(rect, Format::kIntensity);
  const auto convolved = [&](const Kernel& kernel) {
    api.draw_pixels(plain, &kernel);
    return api.read_pixels(rect, Format::kIntensity);
  };
  if (settings.filter == FaceFilter::kPlain) return plain;
  if (settings.filter == FaceFilter::kMedian) {
    host.samples += 9 * rect.area();
    return median(plain);
  }
  if (settings.filter == FaceFilter::kSobel) {
    Pixels across = convolved({{-0.25, 0, 0.25}, {-0.5, 0, 0.5}, {-0.25, 0, 0.25}});
    const Pixels up = convolved({{-0.25, -0.5, -0.25}, {0, 0, 0}, {0.25, 0.5, 0.25}});
    host.samples += 2 * rect.area();
    std::ranges::transform(across.values, up.values, across.values.begin(),
                           [](float x, float y) { return std::sqrt(x * x + y * y); });
    return across;
  }
  const Kernel kernel = kernel_for(settings);
  double sum = 0;
  for (const std::vector<double>& row : kernel) sum = std::accumulate(row.begin(), row.end(), sum);
  Pixels result = convolved(kernel);
  // A kernel that sums to 0 gives both signs, so its 0 is middle grey.
  for (float& value : result.values) value += std::abs(sum) < 1e-6 ? 0.5F : 0;
  return result;
}

}  // namespace cubesim::gl
