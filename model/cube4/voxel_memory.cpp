#include "cube4/voxel_memory.hpp"

#include "base/error.hpp"
#include "memory/external.hpp"

namespace cubesim::cube4 {

VoxelMemory::VoxelMemory(const sc_core::sc_module_name& name, sim::Clock& clock, int lanes,
                         int latency, const memory::Settings& settings)
    : Stage(name, clock,
            settings.external != nullptr ? std::max(latency - memory::kControllerLatency, 1)
                                         : latency),
      modules_(settings.mapping, {lanes, settings.block}),
      lanes_(pipeline_, lanes),
      external_(settings.external) {
  serving_ = add_stall(sim::kConflictStall);
}

int VoxelMemory::service_cycles(const Request& request) {
  if (request.access == kAccessEnd) return 1;
  const memory::Row row{{request.at[0], request.at[1], request.at[2]}, 0, lanes_.count()};
  return request.access == kAccessRead ? modules_.read(row, request.lanes[0])
                                       : modules_.write(row, request.lanes[0]);
}

bool VoxelMemory::process(const Request& request, Answer& answer) {
  const void* sent = external_ != nullptr ? external_->take() : nullptr;
  if (request.access == kAccessEnd) {
    volume_ = nullptr;
    clock().simulation().finish();
    return false;
  }
  const auto [x, y, z] = request.at;
  if (x >= volume_->size.x || y >= volume_->size.y || z >= volume_->size.z) {
    throw RunError("cycle {}: the memory was asked for ({}, {}, {}), outside the volume", now(), x,
                   y, z);
  }
  std::uint8_t* voxels = &volume_->voxels[volume_->index(x, y, z)];
  const std::int32_t* densities = request.lanes[0];
  const int inside = std::min(lanes_.count(), volume_->size.x - x);
  if (request.access == kAccessWrite) {
    if (external_ != nullptr) return false;
    for (int lane = 0; lane < inside; ++lane) {
      voxels[lane] =
          densities[lane] != 0 ? static_cast<std::uint8_t>(densities[lane]) : voxels[lane];
    }
    return false;
  }
  answer.lanes = lanes_.next();
  std::int32_t* stored = answer.lanes[0];
  const auto* found = external_ != nullptr ? static_cast<const std::uint8_t*>(sent) : voxels;
  for (int lane = 0; lane < inside; ++lane) {
    stored[lane] = found[lane] & (densities[lane] != 0 ? 0xff : 0);
  }
  std::fill(stored + inside, stored + lanes_.count(), 0);
  return true;
}

}  // namespace cubesim::cube4
