#include "scene/cuts.hpp"

#include <glm/geometric.hpp>

#include <cmath>
#include <limits>

#include "base/error.hpp"

namespace cubesim {
namespace {

constexpr double kFar = std::numeric_limits<double>::infinity();
constexpr std::size_t kCoefficients = 4;

void check_plane(const params::List& plane) {
  if (plane.size() != kCoefficients && plane.size() != kCoefficients + 1) {
    throw InputError("it has {} numbers, and needs A, B, C, D and perhaps a thickness",
                     plane.size());
  }
  if (plane[0] == 0 && plane[1] == 0 && plane[2] == 0) {
    throw InputError("A, B, C = 0, 0, 0 is no direction");
  }
  if (plane.size() > kCoefficients && plane.back() <= 0) {
    throw InputError("a thickness of {} leaves nothing", plane.back());
  }
}

}  // namespace

void CutSettings::bind(params::Table& table) {
  table.add("cut.planes", planes, check_plane, "[[A, B, C, D], [A, B, C, D, thickness], ...]",
            "Shows where Ax + By + Cz + D is positive, in voxels from the volume's middle, or a "
            "slab around where it is 0.");
  table.add("cut.hither", hither, {}, "voxels",
            "Hides what is nearer than this depth behind the middle. Auto: nothing.");
  table.add("cut.yon", yon, {}, "voxels", "Hides what is further. Auto: nothing.");
  table.add("cut.width", width, {0.25, 64}, "voxels",
            "The distance over which a cut fades the opacity from 1 to 0.");
}

void CutSettings::validate() const {
  const bool depth = hither || yon;
  if (planes.size() + (depth ? 1 : 0) > kMaxCutPlanes) {
    throw InputError("cut.planes: {} planes{} are too many: Cube-4 has {} distance units",
                     planes.size(), depth ? ", and one for cut.hither and cut.yon," : "",
                     kMaxCutPlanes);
  }
  if (hither && yon && *hither >= *yon) {
    throw InputError("cut.hither: {} is not before cut.yon, {}", *hither, *yon);
  }
}

std::vector<Cut> make_cuts(const CutSettings& settings, const Volume& volume,
                           const Camera& camera) {
  const glm::dvec3 spacing = volume.spacing / volume.finest_spacing() / settings.width;
  const glm::dvec3 middle = glm::dvec3(volume.size - 1) / 2.0;
  std::vector<Cut> cuts;
  // The faces are in voxels from the middle, along a normal of length 1.
  const auto add = [&](glm::dvec3 normal, double low, double high) {
    const glm::dvec3 step = normal * spacing;
    const double beyond = glm::dot(glm::abs(step), middle + 1.0) + 1;
    low = std::clamp(low / settings.width, -beyond, beyond);
    high = std::clamp(high / settings.width, -beyond, beyond);
    cuts.push_back({step, -glm::dot(step, middle) - (low + high) / 2, (high - low) / 2});
  };
  for (const params::List& plane : settings.planes) {
    const double largest = std::max({std::abs(plane[0]), std::abs(plane[1]), std::abs(plane[2])});
    const glm::dvec3 normal = glm::dvec3(plane[0], plane[1], plane[2]) / largest;
    const double at = -plane[3] / largest / glm::length(normal);
    if (plane.size() > kCoefficients) {
      add(glm::normalize(normal), at - plane.back() / 2, at + plane.back() / 2);
    } else {
      add(glm::normalize(normal), at, kFar);
    }
  }
  if (settings.hither || settings.yon) {
    add(camera.forward, settings.hither.value_or(-kFar), settings.yon.value_or(kFar));
  }
  return cuts;
}

}  // namespace cubesim
