// A volume from a mesh, as the host makes it: each pose through the pipeline, then the fill, the
// average over the poses, and the merge with a scan.
#pragma once

#include <functional>

#include "cube4/engine.hpp"
#include "cube4/host/motion.hpp"
#include "cube4/host/solid/solid.hpp"

namespace cubesim::cube4 {

struct Job {
  const Settings& settings;
  const Filter& filter;
  Engine& engine;
  Motion& motion;
  int steps;  ///< Poses; 1 for a mesh at rest.
  int threads;
  /// If set, sees what the pipeline made of each pose, and what the volume held before, if
  /// anything.
  std::function<void(const Mesh&, const DensityVolume&, const DensityVolume*)> inspect;
  /// What to fill, from make_solid(). Without it, the mesh is filled as it is.
  const Solid* solid = nullptr;
};

/// `is_scan` says that the volume is not empty to begin with.
void voxelize(const Job& job, DensityVolume& volume, bool is_scan,
              const Engine::Progress& progress);

}  // namespace cubesim::cube4
