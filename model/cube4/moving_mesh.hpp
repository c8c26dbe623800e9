// A mesh in a scan, over the frames of a series: its poses, and its densities on the scan's voxels.
#pragma once

#include <optional>

#include "cube4/engine.hpp"
#include "cube4/host/motion.hpp"
#include "cube4/host/solid/solid.hpp"
#include "scene/mesh_settings.hpp"

namespace cubesim::cube4 {

/// A voxel has the scan's 16 bits, and the mesh's density, which is also its tag, in a word.
inline constexpr int kMixedVoxelBytes = 4;

/// From `low` up to but not at `high`.
struct VoxelBox {
  glm::ivec3 low{0};
  glm::ivec3 high{0};

  [[nodiscard]] bool empty() const { return low.x >= high.x || low.y >= high.y || low.z >= high.z; }
};

class MovingMesh {
 public:
  /// `grid` has the scan's size and place. Keeps a reference to the settings. Throws InputError if
  /// the mesh never meets the scan.
  MovingMesh(Mesh mesh, DensityVolume grid, const Settings& settings, const MeshSettings& place,
             int frames, const RunContext& context = {});
  MovingMesh(const MovingMesh&) = delete;
  MovingMesh& operator=(const MovingMesh&) = delete;

  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] const Filter& filter() const { return filter_; }
  [[nodiscard]] std::size_t triangles() const { return triangles_; }
  [[nodiscard]] bool moves() const { return settings_.motion.moves(); }

  /// The voxelizer's job for a frame. It lasts until the next call.
  const Pass& begin(int frame);
  /// The voxels that it can reach.
  [[nodiscard]] VoxelBox box() const { return box_; }
  /// Makes what the voxelizer has done the densities that are shown.
  void show(int threads);
  [[nodiscard]] const Volume& shown() const { return shown_; }

 private:
  const Settings& settings_;
  Filter filter_;
  DensityVolume densities_;
  std::size_t triangles_;
  Solid solid_;
  Mesh mesh_;
  Motion motion_;
  int frames_;
  std::optional<Pass> pass_;
  const Mesh* posed_ = nullptr;
  VoxelBox box_;
  Volume shown_{glm::ivec3(1)};
};

}  // namespace cubesim::cube4
