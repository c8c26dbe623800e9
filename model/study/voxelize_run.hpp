// One mesh through the voxelizer, on the engine that the settings name.
#pragma once

#include <optional>
#include <vector>

#include "base/run_context.hpp"
#include "base/statistics.hpp"
#include "scene/density_volume.hpp"
#include "scene/image.hpp"
#include "scene/mesh.hpp"
#include "study/settings.hpp"

namespace cubesim::study {

struct Voxelization {
  std::vector<DensityVolume> levels;  ///< The finest first.
  Statistics stats;
};

/// What follows "volume" and "preview" in the names of a level's files.
std::string level_suffix(const cube4::Settings& settings, int level);

/// Refuses combinations of settings that cannot run, before any file is read.
void check_voxelize(const Settings& settings, bool into_scan);

/// Of the first volume that voxelize() makes without a scan. Throws InputError as that would.
glm::ivec3 finest_size(const Mesh& mesh, const cube4::Settings& settings);

/// Fills in the settings that depend on the mesh, so that they repeat the run as they stand.
Voxelization voxelize(Mesh mesh, std::optional<DensityVolume> scan, Settings& settings,
                      const RunContext& context);

/// A picture by Cube-3's datapath. If the settings have no view of their own, they get one from
/// the front and above, with y up.
Image preview(const DensityVolume& volume, Settings& settings, const RunContext& context);

}  // namespace cubesim::study
