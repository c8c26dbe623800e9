// Turns the machine's requests for rows of voxels into reads and writes of a volume that lies in
// the platform's memory, x fastest.
#pragma once

#include <deque>
#include <vector>

#include "memory/external.hpp"
#include "platform/tlm/initiator.hpp"

namespace cubesim::platform::peripheral {

class VoxelPort final : public memory::External {
 public:
  VoxelPort(Initiator& initiator, int voxel_bytes)
      : initiator_(initiator), voxel_bytes_(voxel_bytes) {}

  void place(std::uint64_t address, glm::ivec3 size) {
    address_ = address;
    size_ = size;
  }

  void request(const memory::Access& access) override;
  /// After a fault, every request counts as answered.
  bool next_answered() override;
  const void* take() override;

 private:
  struct Request {
    Tally tally;
    std::vector<unsigned char> voxels;
  };

  Initiator& initiator_;
  std::size_t voxel_bytes_;
  std::uint64_t address_ = 0;
  glm::ivec3 size_{};
  std::deque<Request> requests_;
  std::size_t answered_ = 0;  ///< Of those.
  std::vector<unsigned char> taken_;
};

}  // namespace cubesim::platform::peripheral
