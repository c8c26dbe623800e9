#include "cube3/datapath/interpolate.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cube3/datapath/interpolate.cpp"
#include <hwy/foreach_target.h>
#include "cube/lanes-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube3::HWY_NAMESPACE {
namespace {

using namespace cube::HWY_NAMESPACE;

void interpolate_lanes(const Neighbourhood& HWY_RESTRICT in, std::uint16_t* HWY_RESTRICT density) {
  const U16 weight_z = splat(in.weight_z);
  for (int lane = round_down(in.live.begin, kLanes); lane < in.live.end; lane += kLanes) {
    const auto along = [&](int ray) HWY_ATTR {
      return lerp(load(in.front[ray] + lane), load(in.back[ray] + lane), weight_z);
    };
    const U16 weight_x = load(in.weight_x + lane);
    const U16 top = lerp(along(0), along(1), weight_x);
    const U16 bottom = lerp(along(2), along(3), weight_x);
    hn::StoreU(lerp(top, bottom, load(in.weight_y + lane)), kU16, density + lane);
  }
}

}  // namespace
}  // namespace cubesim::cube3::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cubesim::cube3 {

HWY_EXPORT(interpolate_lanes);

void interpolate(const Neighbourhood& voxels, std::uint16_t* density, Samples& samples) {
  samples.at = voxels.at;
  samples.live = voxels.live;
  samples.density = density;
  if (!voxels.live.empty()) HWY_DYNAMIC_DISPATCH(interpolate_lanes)(voxels, density);
}

}  // namespace cubesim::cube3
#endif
