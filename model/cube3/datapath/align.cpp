#include "cube3/datapath/align.hpp"

#include <array>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cube3/datapath/align.cpp"
#include <hwy/foreach_target.h>
#include "cube/lanes-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube3::HWY_NAMESPACE {
namespace {

using namespace cube::HWY_NAMESPACE;

#if HWY_TARGET == HWY_SCALAR

void de_fan(const Voxel* voxels, const std::uint16_t* first_ray, int count, Voxel* kept) {
  for (int lane = 0; lane < count; ++lane) kept[first_ray[lane] - first_ray[0]] = voxels[lane];
}

#else

constexpr int kGroup = 8;

// For each mask of eight lanes, the byte shuffle that packs those lanes. Highway 1.0's own
// CompressStore copies such a table to the stack on every call, at ten times the cost.
constexpr auto kPackings = [] {
  std::array<std::array<std::uint16_t, kGroup>, 1 << kGroup> packings{};
  for (std::size_t mask = 0; mask < packings.size(); ++mask) {
    for (int lane = 0, packed = 0; lane < kGroup; ++lane) {
      if ((mask >> lane & 1) != 0) {
        packings[mask][packed++] = static_cast<std::uint16_t>(0x0100 + 0x0202 * lane);
      }
    }
  }
  return packings;
}();

void de_fan(const Voxel* voxels, const std::uint16_t* first_ray, int count, Voxel* kept) {
  const hn::FixedTag<std::uint16_t, kGroup> group;
  const int first = first_ray[0];
  for (int lane = 0; lane < count; lane += kLanes) {
    std::array<std::uint8_t, 8> on_a_ray{};
    hn::StoreMaskBits(kU16, load(first_ray + lane) != load(first_ray + lane + 1), on_a_ray.data());
#pragma GCC unroll 4
    for (int part = 0; part < kLanes / kGroup; ++part) {
      const int at = lane + part * kGroup;
      if (at >= count) return;
      const auto packing = hn::LoadU(group, kPackings[on_a_ray[part]].data());
      hn::StoreU(hn::TableLookupBytes(hn::LoadU(group, voxels + at), packing), group,
                 kept + first_ray[at] - first);
    }
  }
}

#endif

}  // namespace
}  // namespace cubesim::cube3::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cubesim::cube3 {

HWY_EXPORT(de_fan);

AlignedBeam align(const Pass& pass, const Beam& beam, Voxel* scratch) {
  const BeamRequest& request = beam.request;
  const Span rays = pass.shear.rays(request.slice, request.columns);
  if (rays.size() == request.columns.size() || beam.voxels == nullptr) {
    return {request.slice, rays, beam.voxels, request.ends_plane};
  }
  HWY_DYNAMIC_DISPATCH(de_fan)
  (beam.voxels, pass.shear.first_ray(request.slice) + request.columns.begin, request.columns.size(),
   scratch);
  return {request.slice, rays, scratch, request.ends_plane};
}

}  // namespace cubesim::cube3
#endif
