#include "cube4/host/grid.hpp"

#include <glm/vector_relational.hpp>

#include <cmath>

#include "base/error.hpp"
#include "base/memory_limit.hpp"
#include "cube4/settings.hpp"

namespace cubesim::cube4 {
namespace {

double longest(glm::dvec3 lengths) {
  return std::max({lengths.x, lengths.y, lengths.z});
}

std::string describe(const Bounds& box) {
  return fmt::format("({:g}, {:g}, {:g}) to ({:g}, {:g}, {:g})", box.low.x, box.low.y, box.low.z,
                     box.high.x, box.high.y, box.high.z);
}

glm::dvec3 voxels_to_cover(const Bounds& bounds, double pitch, double reach) {
  return glm::ceil(bounds.extent() / pitch + 2 * reach - 1e-9) + 1.0;
}

Grid centred_on(const Bounds& bounds, glm::ivec3 voxels, double pitch) {
  return {voxels, Placement::upright(bounds.middle() - glm::dvec3(voxels - 1) * (pitch / 2),
                                     glm::dvec3(pitch))};
}

}  // namespace

Grid grid_around(const Bounds& bounds, int size, double reach) {
  const double room = size - 1 - 2 * reach;
  if (room < 1) {
    throw InputError(
        "voxelizer.size: {} voxels leave no room inside the filter's margin; this width and "
        "thickness need {}",
        size, std::ceil(2 * reach + 2));
  }
  const glm::dvec3 extent = bounds.extent();
  if (!(longest(extent) < 1e100)) {
    throw InputError("the mesh and its motion span {}, which is too far", describe(bounds));
  }
  const bool point = longest(extent) < 1e-100;
  const double pitch = point ? 1 : longest(extent) / room;
  const glm::ivec3 voxels =
      point ? glm::ivec3(size) : glm::min(glm::ivec3(voxels_to_cover(bounds, pitch, reach)), size);
  return centred_on(bounds, voxels, pitch);
}

Grid grid_of_pitch(const Bounds& bounds, double pitch, double reach) {
  const glm::dvec3 voxels = voxels_to_cover(bounds, pitch, reach);
  const std::string grid = fmt::format("voxelizer.pitch: {:g} makes a grid of {:g} x {:g} x {:g}",
                                       pitch, voxels.x, voxels.y, voxels.z);
  if (!(longest(voxels) <= kLargestSize)) {
    // Enough more that it still fits when it is rounded to three digits.
    const double finest = 1.005 * longest(bounds.extent()) / (kLargestSize - 1 - 2 * reach);
    throw InputError("{} for a mesh from {}, and a side can have {} voxels; a pitch of {:.3g} fits",
                     grid, describe(bounds), kLargestSize, finest);
  }
  require_memory(voxels.x * voxels.y * voxels.z, (grid + ", which").c_str());
  return centred_on(bounds, voxels, pitch);
}

void fit_into(Mesh& mesh, const DensityVolume& scan, double reach) {
  const Placement& where = scan.placement;
  const glm::dvec3 spacing = where.spacing();
  const glm::dvec3 last(scan.size - 1);
  const glm::dvec3 room =
      glm::max(last * spacing - 2 * reach * where.finest_spacing(), where.finest_spacing());
  const Bounds bounds = mesh.bounds();
  const double shrink = std::max(longest(bounds.extent() / room), 1e-200);
  for (glm::dvec3& vertex : mesh.vertices) {
    vertex =
        where.origin + where.axes * (last / 2.0 + (vertex - bounds.middle()) / shrink / spacing);
  }
}

void require_overlap(const Bounds& bounds, const DensityVolume& scan, double reach,
                     const char* option) {
  Bounds box;
  for (int corner = 0; corner < 8; ++corner) {
    const glm::ivec3 far(corner & 1, corner >> 1 & 1, corner >> 2);
    box.add(scan.placement.origin + scan.placement.axes * glm::dvec3(far * (scan.size - 1)));
  }
  const double margin = reach * scan.placement.finest_spacing();
  if (glm::any(glm::greaterThan(bounds.low, box.high + margin)) ||
      glm::any(glm::lessThan(bounds.high, box.low - margin))) {
    throw InputError(
        "{}: the mesh, {}, lies outside the scan, {}; voxelizer.placement=fit moves it in", option,
        describe(bounds), describe(box));
  }
}

}  // namespace cubesim::cube4
