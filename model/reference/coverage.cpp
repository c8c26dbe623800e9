#include "reference/coverage.hpp"

#include <glm/glm.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/parallel.hpp"
#include "reference/sampling.hpp"

namespace cubesim::reference {
namespace {

class CoverageCaster {
 public:
  CoverageCaster(const Scene& scene, int threads)
      : scene_(scene),
        volume_(scene.volume),
        by_gradient_(scene.transfer.last_gradient() > 0 && !scene.iso_value) {
    opacities_.resize((kMaxVoxel >> kDroppedBits) + 1);
    for (int entry = 0; entry < std::ssize(opacities_); ++entry) {
      const double value = volume_.range.value_of((entry + 0.5) * (1 << kDroppedBits));
      opacities_[entry] = static_cast<float>(by_gradient_ ? scene.transfer.at(value).opacity
                                                          : scene.classify(value, 0).opacity);
    }
    find_clear_blocks(threads);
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
    // The picture's own samples lie elsewhere, and may catch a surface that these only graze.
    double densest = -1;
    std::optional<double> nearest_miss;
    const int samples =
        is_shaded(scene_.projection) ? static_cast<int>(std::lround(leave - enter)) : 0;
    glm::dvec3 point = start + step * (enter + 0.5);
    for (int sample = 0; sample < samples && through > kOpaque; ++sample, point += step) {
      if (clear_[block_of(glm::ivec3(point + 1.0) / kBlock)] != 0) continue;
      const double density = trilinear(volume_, point);
      if (density > densest) {
        densest = density;
        nearest_miss = enter + sample + 0.5;
      }
      const float opacity = opacity_at(point, static_cast<int>(density));
      if (opacity == 0) continue;
      through *= 1 - opacity;
      gathered.push_back({enter + sample + 0.5, 1 - through});
    }
    for (int third = 0; third < 4; ++third) {
      const float wanted =
          std::clamp(static_cast<float>(third) / 3, kOpaque, 1 - 4 * kOpaque) * (1 - through);
      const auto found = std::ranges::lower_bound(gathered, wanted, {}, &Gathered::opacity);
      const double steps = found != gathered.end()
                               ? found->steps
                               : nearest_miss.value_or(std::lerp(enter, leave, third / 3.0));
      depths[third] = glm::dot(ray.origin + stride * steps - camera.middle, camera.forward);
    }
    return through > kOpaque ? 1 - through : 1;
  }

 private:
  static constexpr int kDroppedBits = 4;
  static constexpr int kBlock = 4;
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

  [[nodiscard]] std::size_t block_of(glm::ivec3 at) const {
    return (static_cast<std::size_t>(at.z) * blocks_.y + at.y) * blocks_.x + at.x;
  }

  /// The blocks in which every sample is empty, since all its voxels lie below the first value that
  /// shows. Block 0 begins one voxel before the volume.
  void find_clear_blocks(int threads) {
    const auto first_shown =
        std::ranges::find_if(opacities_, [](float each) { return each > 0; }) - opacities_.begin();
    const int least =
        std::max(static_cast<int>(first_shown) << kDroppedBits, scene_.threshold.begin - 1);
    blocks_ = volume_.size / kBlock + 1;
    clear_.resize(block_of({0, 0, blocks_.z}));
    parallel_for(threads, blocks_.z, [&](int z) {
      std::vector<Voxel> most(volume_.size.x);
      const auto reach = [&](int block, int axis) {
        return Span{std::max(block * kBlock - 1, 0),
                    std::min((block + 1) * kBlock, volume_.size[axis])};
      };
      for (int y = 0; y < blocks_.y; ++y) {
        std::ranges::fill(most, 0);
        for (int k = reach(z, 2).begin; k < reach(z, 2).end; ++k) {
          for (int j = reach(y, 1).begin; j < reach(y, 1).end; ++j) {
            const Voxel* row = &volume_.voxels[volume_.index(0, j, k)];
            std::transform(most.begin(), most.end(), row, most.begin(),
                           [](Voxel a, Voxel b) { return std::max(a, b); });
          }
        }
        for (int x = 0; x < blocks_.x; ++x)
          clear_[block_of({x, y, z})] = *std::max_element(most.begin() + reach(x, 0).begin,
                                                          most.begin() + reach(x, 0).end) < least
                                            ? 1
                                            : 0;
      }
    });
  }

  [[nodiscard]] float opacity_at(glm::dvec3 point, int code) const {
    const float opacity = opacities_[code >> kDroppedBits];
    if (opacity == 0 || !scene_.threshold.contains(code)) return 0;
    if (!by_gradient_) return opacity;
    const double gradient = glm::length(gradient_at(volume_, point)) * volume_.range.per_voxel();
    return static_cast<float>(scene_.classify(volume_.range.value_of(code), gradient).opacity);
  }

  const Scene& scene_;
  const Volume& volume_;
  bool by_gradient_;
  std::vector<float> opacities_;
  glm::ivec3 blocks_{};
  std::vector<std::uint8_t> clear_;
};

}  // namespace

Coverage coverage_of(const Scene& scene, const RunContext& context) {
  const int size = scene.camera.image_size;
  const std::size_t pixels = static_cast<std::size_t>(size) * size;
  Coverage coverage{std::vector<std::uint8_t>(pixels),
                    std::vector<std::array<std::uint16_t, 4>>(pixels),
                    glm::length(glm::dvec3(scene.volume.size) * scene.volume.spacing) / 2};
  const CoverageCaster caster(scene, context.threads);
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
