#include "study/serve/draft.hpp"

#include <glm/glm.hpp>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "study/architectures.hpp"

namespace cubesim::study {
namespace {

constexpr int kLongestDraftSide = 112;
constexpr int kLargestDraft = 256;

void choose_quickest(Settings& settings) {
  for (const char* arch : {"cube4", "cube3", "slices-3d", "raycast"}) {
    settings.arch = arch;
    try {
      return check_render(settings);
    } catch (const InputError&) {
      if (settings.arch == "raycast") throw;
    }
  }
}

}  // namespace

Volume reduced_for_drafts(const Volume& volume, int threads) {
  const glm::ivec3 block = (volume.size + kLongestDraftSide - 1) / kLongestDraftSide;
  const glm::ivec3 size = (volume.size + block - 1) / block;
  Volume reduced(size, volume.spacing * glm::dvec3(volume.size) / glm::dvec3(size), volume.range);
  // It fills the same box, so each of its voxels covers a whole number of the volume's or one less.
  const auto first = [&](int axis, int at) { return at * volume.size[axis] / size[axis]; };
  parallel_for(threads, size.z, [&](int z) {
    for (int y = 0; y < size.y; ++y) {
      for (int x = 0; x < size.x; ++x) {
        std::uint64_t sum = 0;
        std::uint64_t count = 0;
        for (int k = first(2, z); k < first(2, z + 1); ++k) {
          for (int j = first(1, y); j < first(1, y + 1); ++j) {
            for (int i = first(0, x); i < first(0, x + 1); ++i, ++count)
              sum += volume.voxels[volume.index(i, j, k)];
          }
        }
        reduced.voxels[reduced.index(x, y, z)] =
            static_cast<Voxel>(sum / std::max<std::uint64_t>(count, 1));
      }
    }
  });
  return reduced;
}

void make_draft(Settings& settings, const Volume& whole, const Volume& reduced) {
  SceneSettings& scene = settings.scene;
  scene.view.image_size = std::min(scene.view.image_size, kLargestDraft);
  scene.light.others.clear();
  scene.light.enabled = scene.light.enabled && can_light(settings.arch);
  settings.gl.clip.filter = gl::FaceFilter::kNone;
  settings.gl.clip.kernel.clear();
  settings.gl.mix = false;
  settings.gl.count_conflicts = false;

  // Opacities, gradients and cuts are all given in finest spacings.
  const double coarser = reduced.finest_spacing() / whole.finest_spacing();
  for (params::List& point : scene.transfer.function.points)
    point.back() = 1 - std::pow(1 - point.back(), coarser);
  for (params::List& point : scene.transfer.gradient.points) point.front() *= coarser;
  for (params::List& plane : scene.cuts.planes) {
    for (std::size_t length = 3; length < plane.size(); ++length) plane[length] /= coarser;
  }
  for (std::optional<double>* length : {&scene.cuts.hither, &scene.cuts.yon, &scene.xray_white}) {
    if (*length) **length /= coarser;
  }
  scene.cuts.width = std::max(scene.cuts.width / coarser, 1.0);
  choose_quickest(settings);
}

}  // namespace cubesim::study
