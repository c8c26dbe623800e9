#include "reference/coverage.hpp"

#include <glm/glm.hpp>

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"

namespace cubesim::reference {
namespace {

class CoverageCaster {
 public:
  explicit CoverageCaster(const Scene& scene)
      : scene_(scene),
        volume_(scene.volume),
        by_gradient_(scene.transfer.last_gradient() > 0 && !scene.iso_value) {
    opacities_.resize((kMaxVoxel >> kDroppedBits) + 1);
    for (int entry = 0; entry < std::ssize(opacities_); ++entry) {
      const double value = volume_.range.value_of((entry + 0.5) * (1 << kDroppedBits));
      opacities_[entry] = static_cast<float>(by_gradient_ ? scene.transfer.at(value).opacity
                                                          : scene.classify(value, 0).opacity);
    }
  }

  struct Gathered {
    double steps;
    float opacity;
  };

  /// Returns the opacity. `gathered` is scratch.
  float cast(int x, int y, std::array<double, 4>& depths, std::vector<Gathered>& gathered) const {
    const Camera& camera = scene_.camera;
    const Ray ray = camera.ray(x, y);
    const glm::dvec3 stride = glm::normalize(ray.direction) * volume_.finest_spacing();
    const glm::dvec3 start = ray.origin / volume_.spacing;
    const glm::dvec3 step = stride / volume_.spacing;
    const auto [enter, leave] = inside(start, step);
    depths = {};
    if (enter >= leave) return 0;

    float through = 1;
    gathered.clear();
    const int samples = is_shaded(scene_.projection) ? static_cast<int>(leave - enter + 0.5) : 0;
    glm::vec3 point(start + step * (enter + 0.5) + 0.5);
    for (int sample = 0; sample < samples && through > kOpaque;
         ++sample, point += glm::vec3(step)) {
      const float opacity = opacity_at(glm::min(glm::ivec3(point), volume_.size - 1));
      if (opacity == 0) continue;
      through *= 1 - opacity;
      gathered.push_back({enter + sample + 0.5, 1 - through});
    }
    for (int third = 0; third < 4; ++third) {
      const float wanted =
          std::clamp(static_cast<float>(third) / 3, kOpaque, 1 - 4 * kOpaque) * (1 - through);
      const auto found = std::ranges::lower_bound(gathered, wanted, {}, &Gathered::opacity);
      const double steps =
          found != gathered.end() ? found->steps : std::lerp(enter, leave, third / 3.0);
      depths[third] = glm::dot(ray.origin + stride * steps - camera.middle, camera.forward);
    }
    return through > kOpaque ? 1 - through : 1;
  }

 private:
  static constexpr int kDroppedBits = 4;
  static constexpr float kOpaque = 0.004F;  ///< Less than this gets through what counts as opaque.

  /// The steps from which, and up to which, a ray is in the section and within every cut.
  [[nodiscard]] std::pair<double, double> inside(glm::dvec3 start, glm::dvec3 step) const {
    double enter = scene_.camera.perspective ? 0 : -HUGE_VAL;
    double leave = HUGE_VAL;
    const auto within = [&](double at, double rate, double low, double high) {
      if (low >= high || (rate == 0 && (at < low || at >= high))) leave = -HUGE_VAL;
      if (rate == 0) return;
      enter = std::max(enter, ((rate > 0 ? low : high) - at) / rate);
      leave = std::min(leave, ((rate > 0 ? high : low) - at) / rate);
    };
    for (int axis = 0; axis < 3; ++axis)
      within(start[axis], step[axis], scene_.section.low[axis], scene_.section.high[axis]);
    for (const Cut& cut : scene_.cuts)
      within(cut.start + glm::dot(cut.step, start), glm::dot(cut.step, step), -cut.half_thickness,
             cut.half_thickness);
    return {enter, leave};
  }

  [[nodiscard]] float opacity_at(glm::ivec3 at) const {
    const Voxel voxel = volume_.voxels[volume_.index(at.x, at.y, at.z)];
    const float opacity = opacities_[voxel >> kDroppedBits];
    if (opacity == 0 || !scene_.threshold.contains(voxel)) return 0;
    if (!by_gradient_) return opacity;
    const glm::dvec3 rise(volume_.at(at.x + 1, at.y, at.z) - volume_.at(at.x - 1, at.y, at.z),
                          volume_.at(at.x, at.y + 1, at.z) - volume_.at(at.x, at.y - 1, at.z),
                          volume_.at(at.x, at.y, at.z + 1) - volume_.at(at.x, at.y, at.z - 1));
    const double gradient = glm::length(rise / volume_.spacing) * volume_.finest_spacing() / 2;
    return static_cast<float>(
        scene_.classify(volume_.range.value_of(voxel), gradient * volume_.range.per_voxel())
            .opacity);
  }

  const Scene& scene_;
  const Volume& volume_;
  bool by_gradient_;
  std::vector<float> opacities_;
};

}  // namespace

Coverage coverage_of(const Scene& scene, const RunContext& context) {
  const int size = scene.camera.image_size;
  const std::size_t pixels = static_cast<std::size_t>(size) * size;
  Coverage coverage{std::vector<std::uint8_t>(pixels),
                    std::vector<std::array<std::uint16_t, 4>>(pixels),
                    glm::length(glm::dvec3(scene.volume.size) * scene.volume.spacing) / 2};
  const CoverageCaster caster(scene);
  parallel_for(context.threads, size, [&](int y) {
    std::vector<CoverageCaster::Gathered> scratch;
    for (int x = 0; x < size; ++x) {
      const std::size_t pixel = static_cast<std::size_t>(y) * size + x;
      std::array<double, 4> depths{};
      coverage.opacity[pixel] =
          static_cast<std::uint8_t>(std::lround(255 * caster.cast(x, y, depths, scratch)));
      for (int third = 0; third < 4; ++third)
        coverage.depths[pixel][third] = static_cast<std::uint16_t>(
            std::clamp(depths[third] / coverage.reach + 1, 0.0, 2.0) / 2 * 65535);
    }
    context.progress(static_cast<double>(y) / size);
  });
  return coverage;
}

}  // namespace cubesim::reference
