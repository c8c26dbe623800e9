#include "cube4/moving_mesh.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include "base/error.hpp"
#include "cube4/host/grid.hpp"
#include "cube4/host/solid_fill.hpp"

namespace cubesim::cube4 {
namespace {

Mesh placed(Mesh mesh, const DensityVolume& grid, const Settings& settings,
            const MeshSettings& place) {
  if (settings.placement == ScanPlacement::kFit) fit_into(mesh, grid, settings.reach());
  const glm::dvec3 middle = mesh.bounds().middle();
  for (glm::dvec3& vertex : mesh.vertices) {
    vertex += (vertex - middle) * (place.scale - 1) + to_vector(place.offset);
  }
  return mesh;
}

VoxelBox box_of(const Mesh& mesh, const DensityVolume& grid, double reach) {
  const glm::dmat3 to_index = glm::inverse(grid.placement.axes);
  Bounds bounds;
  for (const auto& corners : mesh.triangles) {
    for (const std::uint32_t corner : corners) {
      bounds.add(to_index * (mesh.vertices[corner] - grid.placement.origin));
    }
  }
  const glm::dvec3 margin = grid.placement.voxels_within(reach);
  const auto inside = [&](glm::dvec3 at) {
    return glm::ivec3(glm::clamp(at, glm::dvec3(0), glm::dvec3(grid.size)));
  };
  return {inside(glm::floor(bounds.low - margin)), inside(glm::ceil(bounds.high + margin) + 1.0)};
}

}  // namespace

MovingMesh::MovingMesh(Mesh mesh, DensityVolume grid, const Settings& settings,
                       const MeshSettings& place, int frames, const RunContext& context)
    : settings_(settings),
      filter_(settings),
      densities_(std::move(grid)),
      triangles_(mesh.triangles.size()),
      solid_(settings.fill ? make_solid(mesh, context) : Solid{}),
      mesh_(placed(std::move(mesh), densities_, settings, place)),
      motion_(mesh_, settings.motion),
      frames_(frames) {
  constexpr int kMostPosesTried = 64;
  Bounds swept;
  for (int frame = 0; frame < frames; frame += divide_up(frames, kMostPosesTried)) {
    const Bounds pose = motion_.pose_at(static_cast<double>(frame) / frames).bounds();
    swept.add(pose.low);
    swept.add(pose.high);
  }
  require_overlap(swept, densities_, settings.reach(), "--mesh");
}

const Pass& MovingMesh::begin(int frame) {
  std::ranges::fill(densities_.voxels.span(), 0);
  posed_ = &motion_.pose_at(static_cast<double>(frame) / frames_);
  box_ = box_of(*posed_, densities_, settings_.reach());
  return pass_.emplace(Pass{*posed_, densities_, filter_, settings_.subdivide});
}

void MovingMesh::show(int threads) {
  if (settings_.fill) fill_solid(solid_, *posed_, densities_, threads);
  shown_ = densities_.to_volume(1);
}

}  // namespace cubesim::cube4
