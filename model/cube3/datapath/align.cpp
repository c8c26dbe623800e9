#include "cube3/datapath/align.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cube3/datapath/align.cpp"
#include <hwy/foreach_target.h>
#include "cube3/datapath/lanes-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube3::HWY_NAMESPACE {
namespace {

void de_fan(const Voxel* voxels, const std::uint16_t* first_ray, int count, Voxel* kept) {
  for (int lane = 0; lane < count; lane += kLanes) {
    const auto on_a_ray = load(first_ray + lane) != load(first_ray + lane + 1);
    kept += hn::CompressStore(load(voxels + lane), on_a_ray, kU16, kept);
  }
}

}  // namespace
}  // namespace cubesim::cube3::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cubesim::cube3 {

HWY_EXPORT(de_fan);

AlignedBeam align(const Pass& pass, const Beam& beam, Voxel* scratch) {
  const BeamRequest& request = beam.request;
  const Span rays = pass.shear.rays(request.slice, request.columns);
  if (rays.size() == request.columns.size()) {
    return {request.slice, rays, beam.voxels, request.ends_plane};
  }
  HWY_DYNAMIC_DISPATCH(de_fan)
  (beam.voxels, pass.shear.first_ray(request.slice) + request.columns.begin, request.columns.size(),
   scratch);
  return {request.slice, rays, scratch, request.ends_plane};
}

}  // namespace cubesim::cube3
#endif
