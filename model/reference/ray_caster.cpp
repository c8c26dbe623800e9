#include "reference/ray_caster.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <atomic>
#include <cmath>
#include <limits>
#include <optional>

#include "base/parallel.hpp"
#include "reference/sampling.hpp"

namespace cubesim::reference {
namespace {

constexpr double kInvisible = 1e-4;  // A ray ends when this little light can still come through.

/// What the cut planes leave of a sample. A projection that picks one sample takes it or not.
double visibility(const Scene& scene, glm::dvec3 point) {
  double least = 1;
  for (const Cut& cut : scene.cuts) {
    least =
        std::min(least, 0.5 + cut.half_thickness - std::abs(cut.start + glm::dot(cut.step, point)));
  }
  return blends(scene.projection) ? std::max(least, 0.0) : least >= 0.5 ? 1 : 0;
}

bool passes_threshold(const Scene& scene, double density) {
  return density >= scene.threshold.begin - 0.5 && density < scene.threshold.end - 0.5;
}

struct Work {
  std::int64_t samples = 0;
  std::int64_t gradients = 0;
};

/// Classified, cut and lit.
Material material(const Scene& scene, glm::dvec3 point, Work& work) {
  const double visible = visibility(scene, point);
  if (visible == 0) return {};
  const Volume& volume = scene.volume;
  const double density = trilinear(volume, point);
  const double value = volume.range.value_of(density);
  const bool by_gradient = scene.transfer.last_gradient() > 0;
  if (!passes_threshold(scene, density)) return {};
  Material sample = scene.classify(value, 0);
  if (!by_gradient && sample.opacity == 0) return {};

  const Lighting& light = scene.lighting;
  glm::dvec3 gradient(0);
  if (by_gradient || light.diffuse > 0 || light.specular > 0) {
    gradient = gradient_at(volume, point);
    ++work.gradients;
  }
  if (by_gradient) sample = scene.classify(value, glm::length(gradient) * volume.range.per_voxel());
  sample.opacity *= visible;

  const glm::dvec3 steepness = glm::abs(gradient);
  const bool flat = std::max({steepness.x, steepness.y, steepness.z}) < kFlatGradient;
  sample.colour = light.shade(sample.colour, flat ? glm::dvec3(0) : gradient);
  return sample;
}

/// Samples start + n × stride, for n from `first` to `last`, in voxel indices.
struct Walk {
  glm::dvec3 start;
  glm::dvec3 stride;
  double length;  ///< Of a stride, in finest spacings.
  std::int64_t first;
  std::int64_t last;
};

class RayCaster {
 public:
  RayCaster(const Scene& scene, double step)
      : scene_(scene), volume_(scene.volume), box_(scene.section), step_(step) {
    if (scene.projection == Projection::kMin) {
      // Only samples between real voxels: the emptiness outside would win every minimum.
      box_.low = glm::max(box_.low, -1e-6);
      box_.high = glm::min(box_.high, glm::dvec3(volume_.size - 1) + 1e-6);
    }
  }

  glm::dvec3 pixel(int x, int y, Work& work) const {
    const std::optional<Walk> walk = plan(scene_.camera.ray(x, y));
    if (!walk) return glm::dvec3(0);
    return is_shaded(scene_.projection) ? shaded(*walk, work)
                                        : glm::dvec3(grey(*walk, work.samples));
  }

 private:
  [[nodiscard]] std::optional<Walk> plan(const Ray& ray) const {
    const glm::dvec3 direction = ray.direction / volume_.spacing;
    const double scale = step_ / glm::length(direction);
    // A sample falls on the plane through the middle, which is one direction from the eye.
    const bool perspective = scene_.camera.perspective;
    Walk walk{(perspective ? ray.origin + ray.direction : ray.origin) / volume_.spacing,
              direction * scale, glm::length(ray.direction) * scale / volume_.finest_spacing(), 0,
              0};
    double enter = perspective ? -1 / scale : -std::numeric_limits<double>::max();
    double leave = std::numeric_limits<double>::max();
    for (int axis = 0; axis < 3; ++axis) {
      if (box_.low[axis] >= box_.high[axis]) return std::nullopt;
      // The nudge keeps a sample on the low face in, and one on the high face out.
      const double to_low = box_.low[axis] - 1e-9 - walk.start[axis];
      const double to_high = box_.high[axis] - 1e-9 - walk.start[axis];
      if (walk.stride[axis] == 0) {
        if (to_low > 0 || to_high < 0) return std::nullopt;
        continue;
      }
      enter = std::max(enter, std::min(to_low / walk.stride[axis], to_high / walk.stride[axis]));
      leave = std::min(leave, std::max(to_low / walk.stride[axis], to_high / walk.stride[axis]));
    }
    if (enter > leave) return std::nullopt;
    walk.first = static_cast<std::int64_t>(std::ceil(enter));
    walk.last = static_cast<std::int64_t>(std::floor(leave));
    return walk;
  }

  double grey(const Walk& walk, std::int64_t& samples) const {
    std::optional<double> least;
    double most = 0;
    double sum = 0;
    for (std::int64_t n = walk.first; n <= walk.last; ++n, ++samples) {
      const glm::dvec3 point = walk.start + walk.stride * static_cast<double>(n);
      const double density = trilinear(volume_, point);
      const double visible = visibility(scene_, point);
      if (visible == 0 || !passes_threshold(scene_, density)) continue;
      least = std::min(least.value_or(density), density);
      most = std::max(most, density);
      sum += density * visible;
    }
    if (scene_.projection == Projection::kXray) return sum * walk.length / scene_.xray_white;
    return (scene_.projection == Projection::kMin ? least.value_or(0) : most) / kMaxVoxel;
  }

  glm::dvec3 shaded(const Walk& walk, Work& work) const {
    glm::dvec3 colour(0);
    double transparency = 1;
    for (std::int64_t n = walk.first; n <= walk.last && transparency > kInvisible;
         ++n, ++work.samples) {
      // The last opaque sample is the first one from behind.
      const std::int64_t at =
          scene_.projection == Projection::kLast ? walk.first + walk.last - n : n;
      for (const Scene* layer : {scene_.mesh, &scene_}) {
        if (layer == nullptr) continue;
        const Material sample =
            material(*layer, walk.start + walk.stride * static_cast<double>(at), work);
        if (sample.opacity == 0) continue;
        const double through = std::pow(1 - sample.opacity, walk.length);
        colour += sample.colour * (transparency * (1 - through));
        transparency *= through;
      }
    }
    return scene_.projection == Projection::kOpacity ? glm::dvec3(1 - transparency) : colour;
  }

  const Scene& scene_;
  const Volume& volume_;
  Box box_;
  double step_;
};

class RayCastRenderer final : public Renderer {
 public:
  explicit RayCastRenderer(double step) : step_(step) {}

  Image draw(const Scene& scene, const RunContext& context) override {
    const RayCaster caster(scene, step_);
    Image image(scene.camera.image_size);
    std::atomic<int> rows = 0;
    parallel_for(context.threads, image.size, [&](int y) {
      Work work;
      for (int x = 0; x < image.size; ++x) image.set(x, y, caster.pixel(x, y, work));
      samples_ += work.samples;
      gradients_ += work.gradients;
      context.progress(static_cast<double>(++rows) / image.size);
    });
    rays_ += std::int64_t{image.size} * image.size;
    return image;
  }

  Statistics conclude() override {
    Statistics stats;
    stats.add("rays", rays_, "", "Rays cast, those that miss the volume included.");
    stats.add("samples", samples_.load(), "", "Samples taken before each ray ended.");
    stats.add("gradients", gradients_.load(), "", "Gradients taken, at six more samples each.");
    return stats;
  }

 private:
  double step_;
  std::int64_t rays_ = 0;
  std::atomic<std::int64_t> samples_ = 0;
  std::atomic<std::int64_t> gradients_ = 0;
};

}  // namespace

std::unique_ptr<Renderer> make_ray_caster(const RayCasterSettings& settings) {
  return std::make_unique<RayCastRenderer>(settings.step);
}

}  // namespace cubesim::reference
