#include "cube3/datapath/abc_planes.hpp"

#include <algorithm>
#include <utility>

namespace cubesim::cube3 {

AbcPlanes::AbcPlanes(const Pass& pass)
    : pass_(pass),
      samples_(kPlanes * (pass.rays() + 1), pass.slices()),
      written_(static_cast<std::size_t>(kPlanes) * (pass.rays() + 1)) {}

bool AbcPlanes::add(const Samples& samples, RayBundle& bundle) {
  const auto& [ray, scanline, slices] = samples.at;
  const int newest = row(ray, scanline);
  if (slices.begin == 0) {
    const Span live = pass_.live(ray, scanline);
    clear_except(samples_[newest], std::exchange(written_[newest], live), live);
  }
  if (!samples.live.empty()) {
    std::copy_n(samples.density + samples.live.begin, samples.live.size(),
                samples_[newest] + slices.begin + samples.live.begin);
  }

  if (!completed_by(samples.at, bundle.at)) return false;

  bundle.visible = bundle.at.lanes(pass_.visible(bundle.at.ray, bundle.at.scanline));
  if (bundle.visible.empty()) return true;
  bundle.stride = samples_.stride();
  for (int plane = 0; plane < kPlanes; ++plane) {
    bundle.planes[plane] =
        samples_[row(bundle.at.ray, bundle.at.scanline + plane - 1)] + slices.begin;
  }
  return true;
}

}  // namespace cubesim::cube3
