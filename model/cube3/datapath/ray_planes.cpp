#include "cube3/datapath/ray_planes.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "cube3/datapath/transpose.hpp"

namespace cubesim::cube3 {

RayPlanes::RayPlanes(const Pass& pass, int planes)
    : pass_(pass),
      weight_z_(to_weight(pass.view.depth())),
      block_(kTransposeRows, pass.rays() + 1 + kTransposeColumns) {
  for (int plane = 0; plane < planes; ++plane) {
    planes_.push_back({Rows(pass.rays() + 1 + kTransposeColumns, pass.slices()), {}});
  }
}

void RayPlanes::begin_plane(int plane) {
  writing_ = &planes_[plane % planes_.size()];
  to_write_ = hull(writing_->slices, pass_.y.inside(plane));
  writing_->slices = pass_.y.inside(plane);
  block_start_ = round_down(to_write_.begin, kTransposeRows);
}

void RayPlanes::write(const AlignedBeam& beam) {
  if (beam.slice < block_start_) [[unlikely]]
    throw RunError(
        "skewed_buffer is sent slice {} out of order: a plane's beams go from front to back",
        beam.slice);
  flush_blocks_before(beam.slice - kTransposeRows + 1);
  std::copy_n(beam.voxels, beam.rays.size(), block_[beam.slice - block_start_] + beam.rays.begin);
}

void RayPlanes::end_plane() {
  if (!to_write_.empty()) flush_blocks_before(to_write_.end);
}

void RayPlanes::flush_blocks_before(int slice) {
  for (; block_start_ < slice; block_start_ += kTransposeRows) flush_block();
}

void RayPlanes::flush_block() {
  const auto rays_in = [&](int slice) {
    return slice < pass_.slices() ? pass_.shear.rays(slice, {0, pass_.columns()}) : Span{};
  };
  Span rays;
  for (int row = 0; row < kTransposeRows; ++row) rays = hull(rays, rays_in(block_start_ + row));
  if (rays.empty()) return;
  rays.end = rays.begin + round_up(rays.size(), kTransposeColumns);

  for (int row = 0; row < kTransposeRows; ++row) {
    const int slice = block_start_ + row;
    clear_except(block_[row], rays, writing_->slices.contains(slice) ? rays_in(slice) : Span{});
  }
  transpose(block_[0] + rays.begin, block_.stride(), rays.size(),
            writing_->rays[rays.begin] + block_start_, writing_->rays.stride());
}

void RayPlanes::read(const PartialRay& at, Neighbourhood& voxels) const {
  voxels.at = at;
  voxels.live = at.lanes(pass_.live(at.ray, at.scanline));
  if (voxels.live.empty()) return;

  const auto count = static_cast<int>(planes_.size());
  const int upper = at.scanline % count;
  const int first = at.slices.begin;
  for (int corner = 0; corner < 4; ++corner) {
    const int plane = corner < 2 ? upper : upper + 1 == count ? 0 : upper + 1;
    voxels.front[corner] = planes_[plane].rays[at.ray + corner % 2] + first;
    voxels.back[corner] = voxels.front[corner] + 1;
  }
  voxels.weight_x = pass_.x.weights(at.ray) + first;
  voxels.weight_y = pass_.y.weights(at.scanline) + first;
  voxels.weight_z = weight_z_;
}

}  // namespace cubesim::cube3
