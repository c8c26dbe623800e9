#include "cube4/renderer/datapath/slice_store.hpp"

namespace cubesim::cube4::renderer {

SliceStore::SliceStore(const Pass& pass, int slices)
    : pass_(pass),
      layers_(static_cast<int>(pass.layers.size())),
      rows_a_slice_(pass.rows() + 2 * kBorder),
      places_(pass.slices() + 2, kBorder),
      voxels_((std::min(slices, pass.slices()) + 1) * layers_ * rows_a_slice_, pass.columns()) {
  // The first place stays empty, for the slices outside the volume.
  for (int slice = 0; slice < pass.slices(); ++slice) {
    places_[slice + 1] += (slice % slices + 1) * layers_ * rows_a_slice_;
  }
}

void SliceStore::write(const Beam& voxels, const Voxel* sent) {
  const glm::ivec3 at = pass_.frame.address(voxels.columns.begin, voxels.row, voxels.slice);
  for (int layer = 0; layer < layers_; ++layer) {
    const Volume& volume = pass_.layers[layer].volume;
    const bool is_sent = sent != nullptr && layer == 0;
    const Voxel* from = is_sent ? sent : &volume.voxels[volume.index(at.x, at.y, at.z)];
    Voxel* to = voxels_[first_row(layer, voxels.slice) + voxels.row] + voxels.columns.begin;
    if (is_sent || pass_.frame.axes.x == 0) {
      std::copy_n(from, voxels.columns.size(), to);
      continue;
    }
    const std::ptrdiff_t stride = volume.size.x;
    for (int lane = 0, count = voxels.columns.size(); lane < count; ++lane)
      to[lane] = from[lane * stride];
  }
}

void SliceStore::read(const Beam& samples, Window& window) const {
  const auto& [u, v] = pass_.crossings[samples.slice];
  window.at = samples;
  window.live = v.visible.contains(samples.row)
                    ? intersect(u.visible, samples.columns).shifted(-samples.columns.begin)
                    : Span{};
  window.stride = voxels_.stride();
  for (int layer = 0; layer < layers_; ++layer) {
    for (int ahead = -1; ahead <= 1; ++ahead) {
      window.voxels[layer][ahead + 1] =
          voxels_[first_row(layer, samples.slice + ahead) + samples.row + v.before] +
          samples.columns.begin + u.before;
    }
  }
}

}  // namespace cubesim::cube4::renderer
