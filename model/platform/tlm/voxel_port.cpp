#include "platform/tlm/voxel_port.hpp"

#include <algorithm>

namespace cubesim::platform::peripheral {

void VoxelPort::request(const memory::Access& access) {
  const memory::Row& row = access.row;
  Request& added = requests_.emplace_back();
  added.voxels.resize(row.count * voxel_bytes_);
  const auto takes_part = [&](int lane) {
    return access.enabled == nullptr || access.enabled[lane] != 0;
  };
  const auto send = [&](int first, int end) {
    memory::Address at = row.start;
    at[row.axis] += first * row.stride;
    const auto index =
        static_cast<std::uint64_t>((std::int64_t{at.z} * size_.y + at.y) * size_.x + at.x);
    initiator_.send(address_ + index * voxel_bytes_,
                    {&added.voxels[first * voxel_bytes_], (end - first) * voxel_bytes_},
                    access.write, added.tally);
  };

  // Only the voxelizer writes, and its voxels are bytes.
  if (access.write) std::copy_n(access.enabled, row.count, added.voxels.begin());
  // A read may take in voxels that it does not need, to stay in one piece. A write must not.
  const bool adjacent = row.axis == 0 && row.stride == 1;
  for (int first = 0; first < row.count; ++first) {
    if (!takes_part(first)) continue;
    int last = first;
    for (int lane = first + 1; adjacent && lane < row.count; ++lane) {
      if (takes_part(lane)) {
        last = lane;
      } else if (access.write) {
        break;
      }
    }
    send(first, last + 1);
    first = last;
  }
}

bool VoxelPort::next_answered() {
  if (answered_ == requests_.size()) return false;
  // An answer at the very time of an edge is too late for it, whichever process runs first.
  const Tally& tally = requests_[answered_].tally;
  if (!initiator_.fault() && (tally.open > 0 || tally.answered_at >= sc_core::sc_time_stamp()))
    return false;
  ++answered_;
  return true;
}

const void* VoxelPort::take() {
  taken_ = std::move(requests_.front().voxels);
  requests_.pop_front();
  --answered_;
  return taken_.data();
}

}  // namespace cubesim::platform::peripheral
