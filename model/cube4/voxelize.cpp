#include "cube4/voxelize.hpp"

#include <optional>
#include <utility>

#include "base/parallel.hpp"
#include "cube4/host/solid_fill.hpp"

namespace cubesim::cube4 {
namespace {

void run_pose(const Job& job, int step, DensityVolume& volume, bool is_scan,
              const Engine::Progress& progress) {
  const Mesh& mesh = job.motion.pose(step, job.steps);
  std::optional<DensityVolume> before;
  if (job.inspect && is_scan) before = volume.copy();
  job.engine.run({mesh, volume, job.filter, job.settings.subdivide},
                 [&](double share) { progress((step + share) / job.steps); });
  if (job.inspect) job.inspect(mesh, volume, before ? &*before : nullptr);
  if (job.solid != nullptr) {
    fill_solid(*job.solid, mesh, volume, job.threads);
  } else if (job.settings.fill) {
    fill_solid(mesh, volume, job.threads);
  }
}

template <class Body>
void for_each_voxel(const DensityVolume& volume, int threads, Body body) {
  parallel_for(threads, volume.size.z, [&](int z) {
    for (std::size_t at = volume.index(0, 0, z), end = volume.index(0, 0, z + 1); at < end; ++at) {
      body(at);
    }
  });
}

/// The mean density of each voxel over the poses.
DensityVolume integrate(const Job& job, const DensityVolume& like,
                        const Engine::Progress& progress) {
  DensityVolume pose(like.size, like.placement);
  if (job.steps == 1) {
    run_pose(job, 0, pose, false, progress);
    return pose;
  }
  // Voxels that no pose reaches are never written, and so take no memory.
  Buffer<std::uint32_t> sums(count_voxels(like.size, sizeof(std::uint32_t)));
  for (int step = 0; step < job.steps; ++step) {
    run_pose(job, step, pose, false, progress);
    for_each_voxel(pose, job.threads,
                   [sum = sums.data(), voxel = pose.voxels.data()](std::size_t at) {
                     if (voxel[at] != 0) sum[at] += std::exchange(voxel[at], 0);
                   });
  }
  for_each_voxel(pose, job.threads, [&](std::size_t at) {
    if (sums[at] != 0) {
      pose.voxels[at] = static_cast<std::uint8_t>((sums[at] + job.steps / 2) / job.steps);
    }
  });
  return pose;
}

}  // namespace

void voxelize(const Job& job, DensityVolume& volume, bool is_scan,
              const Engine::Progress& progress) {
  if (is_scan && job.steps == 1 && !job.settings.fill) {
    run_pose(job, 0, volume, true, progress);
    return;
  }
  // A fill or an average needs the mesh on its own, so the host merges it with a scan afterwards.
  DensityVolume alone = integrate(job, volume, progress);
  if (!is_scan) {
    volume = std::move(alone);
    return;
  }
  for_each_voxel(volume, job.threads, [&](std::size_t at) {
    volume.voxels[at] = std::max(volume.voxels[at], alone.voxels[at]);
  });
}

}  // namespace cubesim::cube4
