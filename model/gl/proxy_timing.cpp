#include "gl/proxy_timing.hpp"

#include <chrono>
#include <cmath>

namespace cubesim::gl {

ProxyTiming time_proxy_method(ProxyMethod method) {
  constexpr int kViews = 100;
  constexpr double kStep = 1.0 / 16;
  constexpr double kGoldenAngle = 2.39996;
  double slices = 0;
  std::int64_t vertices = 0;
  Proxy proxy;
  const auto start = std::chrono::steady_clock::now();
  for (int view = 0; view < kViews; ++view) {
    const double z = (2.0 * view + 1) / kViews - 1;
    const double radius = std::sqrt(1 - z * z);
    const Slicer slicer(
        {glm::dvec3(0), {512, 512, 106}},
        {radius * std::cos(view * kGoldenAngle), radius * std::sin(view * kGoldenAngle), z});
    const auto count = static_cast<int>((slicer.furthest() - slicer.nearest()) / kStep);
    for (int slice = 0; slice < count; ++slice) {
      slicer.slice(method, slicer.nearest() + slice * kStep, proxy);
      for (int polygon = 0; polygon < proxy.polygons; ++polygon) vertices += proxy.corners[polygon];
    }
    slices += count;
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  return {elapsed.count() / slices, static_cast<double>(vertices) / slices};
}

}  // namespace cubesim::gl
