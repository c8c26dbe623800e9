#include "study/series_transfer.hpp"

#include <random>

namespace cubesim::study {

void resolve_for_series(SceneSettings& settings, VolumeSource& source) {
  const bool exposes = settings.projection == Projection::kXray && !settings.xray_white;
  const bool named =
      !settings.transfer.function.name.empty() || !settings.transfer.gradient.name.empty();
  if (!exposes && !named) return;

  // Voxels drawn evenly from all steps, few enough for the histogram to take every one.
  Volume digest(glm::ivec3(63));
  std::mt19937_64 random;
  std::size_t filled = 0;
  for (int step = 0; step < source.steps(); ++step) {
    const Volume& volume = source.load(step);
    digest.range = volume.range;
    for (; filled < digest.voxels.size() * (step + 1) / source.steps(); ++filled) {
      digest.voxels[filled] = volume.voxels[random() % volume.voxels.size()];
    }
    if (exposes)
      settings.xray_white = std::max(settings.xray_white.value_or(0), brightest_line(volume));
  }
  settings.transfer.resolve(digest);
}

}  // namespace cubesim::study
