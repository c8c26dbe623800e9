#include "cube3/normal_error.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "cube3/datapath/shade.hpp"
#include "cube3/sample_stream.hpp"

namespace cubesim::cube3 {
namespace {

std::optional<double> degrees_off(const Pass& pass, const RayBundle& bundle) {
  const auto& [ray, scanline, slices] = bundle.at;
  // Rays beyond 45 degrees belong to another base plane.
  if (std::max(std::abs(pass.x.slope(ray)), std::abs(pass.y.slope(scanline))) > 1)
    return std::nullopt;
  const Frame& frame = pass.view.frame;
  const Volume& volume = pass.scene.volume;
  for (int slice = bundle.visible.begin; slice < bundle.visible.end; ++slice) {
    if (bundle.ray(0, 0)[slice] <= kMaxVoxel / 2) continue;
    const glm::dvec3 at = glm::dvec3(pass.x.position(ray, slice), pass.y.position(scanline, slice),
                                     (slice << kWeightBits) + pass.view.offset) /
                          double{1 << kWeightBits};
    const auto [u, v, k] = gradient_at(pass.shading, bundle, slice);
    const glm::dvec3 inward =
        (frame.point(glm::dvec3(volume.size - 1) / 2.0) - at) * frame.permute(volume.spacing);
    return glm::degrees(std::acos(
        std::min(glm::dot(glm::normalize(glm::dvec3(u, v, k)), glm::normalize(inward)), 1.0)));
  }
  return std::nullopt;
}

}  // namespace

NormalError measure_normal_error(const Scene& scene, const Settings& settings) {
  Image map(scene.camera.image_size);
  double sum = 0;
  int count = 0;
  for (const BasePlaneView& view : plan_view(scene, settings.offset)) {
    const Pass pass(scene, view, settings);
    BasePlane plane = pass.base_plane();
    SampleStream(pass).for_each_ray(
        {0, pass.scanlines() - kShaderScanlineLag}, [&](const RayBundle& bundle) {
          const std::optional<double> degrees = degrees_off(pass, bundle);
          if (!degrees) return;
          sum += *degrees;
          ++count;
          const auto grey = cube::to_fixed<std::uint16_t>(*degrees / NormalError::kWhite, 16);
          plane.set(bundle.at.ray, bundle.at.scanline, {grey, grey, grey, kMaxVoxel});
        });
    plane.warp(scene, map, 1);
  }
  return {sum / count, map};
}

}  // namespace cubesim::cube3
