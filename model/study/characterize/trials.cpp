#include "study/characterize/trials.hpp"

#include <fmt/format.h>

#include <cmath>
#include <glm/glm.hpp>
#include <random>

#include "base/child.hpp"
#include "io/json_reader.hpp"
#include "io/json_writer.hpp"
#include "scene/builtin_meshes.hpp"
#include "scene/builtin_volumes.hpp"
#include "study/machines.hpp"
#include "study/render_run.hpp"
#include "study/voxelize_run.hpp"
#include "synth/gates/gate_simulator.hpp"

namespace cubesim::study {
namespace {

constexpr std::array kBuiltinTrials = {"marschner-lobb", "phantom", "sphere"};

/// The standard's distributions differ between libraries, and its generators do not.
class TrialRandom {
 public:
  explicit TrialRandom(const std::string& text) {
    std::seed_seq seed(text.begin(), text.end());
    generator_.seed(seed);
  }
  double real(double low, double high) {
    return std::lerp(low, high, std::ldexp(static_cast<double>(generator_()), -32));
  }
  int between(int low, int high) { return static_cast<int>(std::floor(real(low, high + 1))); }
  glm::dvec3 vector(double low, double high) {
    return {real(low, high), real(low, high), real(low, high)};
  }
  template <class T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[generator_() % choices.size()];
  }

 private:
  std::mt19937 generator_{};  // NOLINT(cert-msc32-c,cert-msc51-cpp): the constructor seeds it.
};

/// A ball of rippled or even matter with some noise, in air that is silent or noisy.
Trial random_ball(glm::ivec3 size, TrialRandom& random) {
  const double radius = random.real(0.2, 0.8);
  const double ripple = random.pick({0.0, 0.1, 0.4});
  const double noise = random.pick({0.0, 0.0, 0.01, 0.1, 0.5});
  const double hiss = random.pick({0.0, 0.0, 0.0, 0.004, 0.03});
  const int step = random.pick({1, 16, 257});  // Files have 16, 12 or 8 bits.
  const double level = random.real(0.3, 0.7);
  const glm::dvec3 wave = random.vector(-0.6, 0.6);
  auto volume = std::make_shared<Volume>(size, glm::dvec3(1), ValueRange{0, 255});
  for (int z = 0; z < size.z; ++z) {
    for (int y = 0; y < size.y; ++y) {
      for (int x = 0; x < size.x; ++x) {
        const glm::dvec3 at(x, y, z);
        const bool inside = glm::length((at + 0.5) / glm::dvec3(size) - 0.5) < radius;
        const double value =
            inside ? level + ripple * std::sin(glm::dot(at, wave)) + noise * random.real(-1, 1)
                   : hiss * random.real(0, 1);
        volume->voxels[volume->index(x, y, z)] = static_cast<Voxel>(
            static_cast<int>(std::clamp(value, 0.0, 1.0) * kMaxVoxel) / step * step);
      }
    }
  }
  return {fmt::format("ball {:.2f} {} {} {} {}", radius, ripple, noise, hiss, step), "", volume};
}

/// It keeps single voxels, so that the noise stays and so does the share of air.
std::shared_ptr<const Volume> thinned(const Volume& whole, glm::ivec3 size) {
  size = glm::min(size, whole.size);
  auto volume = std::make_shared<Volume>(size, glm::dvec3(1), whole.range);
  for (int z = 0; z < size.z; ++z) {
    for (int y = 0; y < size.y; ++y) {
      for (int x = 0; x < size.x; ++x) {
        const glm::ivec3 from = (2 * glm::ivec3(x, y, z) + 1) * whole.size / (2 * size);
        volume->voxels[volume->index(x, y, z)] = whole.at(from.x, from.y, from.z);
      }
    }
  }
  return volume;
}

/// Along an axis, turned about one, oblique, and for Cube-3 in perspective. Only the first two
/// kinds, which take the fewest cycles, are slowed by stalls or by a DRAM.
std::string random_view(int kind, bool cube3, TrialRandom& random) {
  const int azimuth = 90 * random.between(0, 3) + (kind == 0 ? 0 : random.between(3, 44));
  const int elevation = kind < 2 ? 0 : random.between(3, 35);
  std::string text =
      fmt::format("image.size=8 view.azimuth={} view.elevation={} ", azimuth, elevation);
  if (cube3 && kind == 3) text += fmt::format("view.fov={} ", random.between(10, 40));
  if (kind < 2) {
    text += random.pick({"", "", "stall.probability=0.2 ", "memory.timing=ddr4-3200 ",
                         azimuth < 45 ? "memory.timing=pc100 " : ""});
  }
  text += random.pick({"", "", "", "transfer.function=translucent ", "transfer.function=dense ",
                       "render.projection=max "});
  return text + (cube3 ? random.pick({"", "", "", "render.gradient=6", "render.gradient=26"})
                       : random.pick({"", "", "", "cut.planes=1,0.5,0.2,2"}));
}

Trial volume_trial(const DesignPoint& point, int index, const Scans& scans, TrialRandom& random) {
  const int cycles = point.held_out ? 4000 : 1500;  // For a view along an axis.
  const double side = std::cbrt(cycles * point.settings().sim.pipelines.value_or(1));
  const glm::ivec3 size(side * random.vector(0.8, 1.2));
  Trial trial;
  if (point.held_out) {
    const std::size_t choice = index % (kBuiltinTrials.size() + scans.size());
    if (choice < kBuiltinTrials.size()) {
      const std::string name = fmt::format("builtin:{}:{}", kBuiltinTrials[choice], size.x);
      trial = {name, "", std::make_shared<Volume>(make_builtin_volume(name))};
    } else {
      const auto& [name, whole] =
          *std::next(scans.begin(), static_cast<int>(choice - kBuiltinTrials.size()));
      trial = {name, "", thinned(*whole, size)};
    }
  } else {
    trial = random_ball(size, random);
  }
  trial.assignments = random_view((index + index / 4) % 4, point.machine == "cube3", random);
  return trial;
}

Trial mesh_trial(const DesignPoint& point, TrialRandom& random) {
  Trial trial;
  trial.input = point.held_out ? random.pick({"builtin:rotor", "builtin:sphere-3"})
                               : random.pick({"builtin:sphere-1", "builtin:sphere-2"});
  const int lanes = point.settings().sim.pipelines.value_or(1);
  trial.assignments = fmt::format("voxelizer.size={} ", random.between(12, 16 + 2 * lanes));
  trial.assignments += fmt::format("voxelizer.width={:.2f} ", random.real(1, 3.5));
  trial.assignments += random.pick({"", "", "", "stall.probability=0.2", "memory.timing=pc133",
                                    "voxelizer.setup_cycles=300", "voxelizer.thickness=2"});
  return trial;
}

}  // namespace

Statistics Trial::run(Settings& settings) const {
  return volume ? render(*volume, settings, {}).stats
                : voxelize(make_builtin_mesh(input), std::nullopt, settings, {}).stats;
}

Statistics Trial::run_in_child(const Settings& settings) const {
  const auto work = [&]() -> Child::Parts {
    Settings own = settings;
    return {io::to_json(run(own))};
  };
  return io::statistics_from_json(Child(work).result().front());
}

std::vector<Trial> trials_for(const DesignPoint& point, const Scans& scans) {
  TrialRandom random(point.label());
  std::vector<Trial> trials;
  const int count = static_cast<int>(
      std::max(synth::kTracesAtOnce, point.held_out ? scans.size() + kBuiltinTrials.size() : 0));
  trials.reserve(count);
  for (int index = 0; index < count; ++index) {
    trials.push_back(machine_type(point.machine).renders()
                         ? volume_trial(point, index, scans, random)
                         : mesh_trial(point, random));
  }
  return trials;
}

}  // namespace cubesim::study
