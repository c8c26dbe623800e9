#include "cube3/datapath/abc_planes.hpp"

#include <algorithm>
#include <utility>

namespace cubesim::cube3 {

AbcPlanes::AbcPlanes(const Pass& pass)
    : pass_(pass),
      samples_(kPlanes * (pass.rays() + 1), pass.slices()),
      written_(static_cast<std::size_t>(kPlanes) * (pass.rays() + 1)) {}

std::optional<RayBundle> AbcPlanes::add(const Samples& samples) {
  const auto [ray, scanline, slices] = samples.at;
  const int newest = row(ray, scanline);
  if (slices.begin == 0) {
    const Span live = pass_.live(ray, scanline);
    clear_except(samples_[newest], std::exchange(written_[newest], live), live);
  }
  if (!samples.live.empty()) {
    std::copy_n(samples.density + samples.live.begin, samples.live.size(),
                samples_[newest] + slices.begin + samples.live.begin);
  }

  const PartialRay centre{ray - kShaderRayLag, scanline - kShaderScanlineLag, slices};
  if (centre.ray < 0 || centre.scanline < 0) return std::nullopt;
  RayBundle bundle{centre, centre.lanes(pass_.visible(centre.ray, centre.scanline)), {}};
  if (bundle.visible.empty()) return bundle;
  for (int down = 0; down < 3; ++down) {
    const std::uint16_t* middle = samples_[row(centre.ray, centre.scanline + down - 1)] + slices.begin;
    bundle.rays[down] = {middle - samples_.stride(), middle, middle + samples_.stride()};
  }
  return bundle;
}

}  // namespace cubesim::cube3
