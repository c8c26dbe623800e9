// The paper's True3D: the cube of voxels around each sample, in place of the sheared box that the
// discrete rays give. It reads the volume at will, so it is a yardstick and not hardware.
#pragma once

#include "base/buffer.hpp"
#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"

namespace cubesim::cube3 {

class ExactNeighbours {
 public:
  ExactNeighbours(const Pass& pass, int lanes) : pass_(pass), rows_(kRows, lanes) {}

  /// The result lasts until the next call.
  const Neighbourhood& around(const Neighbourhood& sheared) {
    Neighbourhood& samples = exact_ = sheared;
    const PartialRay& at = samples.at;
    const auto fraction = [](std::int64_t position) {
      return static_cast<std::uint16_t>(position << (16 - kWeightBits));
    };
    for (int lane = samples.live.begin; lane < samples.live.end; ++lane) {
      const int slice = at.slices.begin + lane;
      const int u = pass_.x.voxel(at.ray, slice);
      const int v = pass_.y.voxel(at.scanline, slice);
      for (int corner = 0; corner < 8; ++corner) {
        const glm::ivec3 xyz =
            pass_.view.frame.address(u + corner % 2, v + corner / 2 % 2, slice + corner / 4);
        rows_[corner][lane] = pass_.scene.volume.at(xyz.x, xyz.y, xyz.z);
      }
      rows_[kWeightX][lane] = fraction(pass_.x.position(at.ray, slice));
      rows_[kWeightY][lane] = fraction(pass_.y.position(at.scanline, slice));
    }
    samples.front = {rows_[0], rows_[1], rows_[2], rows_[3]};
    samples.back = {rows_[4], rows_[5], rows_[6], rows_[7]};
    samples.weight_x = rows_[kWeightX];
    samples.weight_y = rows_[kWeightY];
    return samples;
  }

 private:
  static constexpr int kWeightX = 8;
  static constexpr int kWeightY = 9;
  static constexpr int kRows = 10;

  const Pass& pass_;
  Rows rows_;
  Neighbourhood exact_{};
};

}  // namespace cubesim::cube3
