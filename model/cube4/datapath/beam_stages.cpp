#include "cube4/datapath/beam_stages.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cube4/datapath/beam_stages.cpp"
#include <hwy/foreach_target.h>
#include "cube4/datapath/distance-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube4::HWY_NAMESPACE {
namespace {

void step_lanes(const Step& step, const PlaneSteps& planes, int lanes, const Lanes& from,
                const Lanes& to) {
  const Lanes before{from.first, from.stride};
  const Lanes after{to.first, to.stride};
  for (int lane = 0; lane < lanes; lane += kLanes) {
    const I32 number = counting_from(lane);
    for (int plane = 0; plane < kPlanes; ++plane) {
      const I32 distance =
          step.move == kMoveStart
              ? splat(planes.start[plane]) + times(number, splat(planes.step_lane[plane]))
              : hn::Load(kI32, before[plane] + lane) +
                    splat(planes.step[step.move - kMoveX][plane]);
      hn::Store(distance, kI32, after[plane] + lane);
    }
    const I32 x = number + splat(step.at[0]);
    const Mask outside =
        hn::Or(hn::Lt(x, splat(planes.columns[0])), hn::Gt(x, splat(planes.columns[1])));
    hn::Store(hn::IfThenZeroElse(outside, splat(1)), kI32, after[Distances::kInBox] + lane);
  }
}

void region_lanes(const Distances& distances, const Filter& filter, int lanes, Lanes out) {
  for (int lane = 0; lane < lanes; lane += kLanes) {
    const auto row = [&](int number)
                         HWY_ATTR { return hn::Load(kI32, distances.lanes[number] + lane); };
    const NearestLanes nearest =
        find_nearest({row(kA), row(kB), row(kC), row(kD), row(kE), row(kF), row(kG)},
                     distances.length, filter.point);
    hn::Store(hn::IfThenElseZero(row(Distances::kInBox) > hn::Zero(kI32), nearest.region), kI32,
              out[Nearest::kRegion] + lane);
    hn::Store(nearest.normal, kI32, out[Nearest::kNormal] + lane);
    hn::Store(nearest.across, kI32, out[Nearest::kAcross] + lane);
    hn::Store(nearest.along, kI32, out[Nearest::kAlong] + lane);
  }
}

void density_lanes(const Nearest& nearest, const Filter& filter, int lanes, Lanes out) {
  for (int lane = 0; lane < lanes; lane += kLanes) {
    const auto row = [&](int number)
                         HWY_ATTR { return hn::Load(kI32, nearest.lanes[number] + lane); };
    const NearestLanes in{row(Nearest::kRegion), row(Nearest::kNormal), row(Nearest::kAcross),
                          row(Nearest::kAlong)};
    hn::Store(in.region, kI32, out[Densities::kRegion] + lane);
    hn::Store(DensityTable(filter).look_up(in.region, squared_distance(in)), kI32,
              out[Densities::kDensity] + lane);
  }
}

}  // namespace
}  // namespace cubesim::cube4::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cubesim::cube4 {

HWY_EXPORT(step_lanes);
HWY_EXPORT(region_lanes);
HWY_EXPORT(density_lanes);

void step_distances(const Step& step, const PlaneSteps& planes, int lanes, const Lanes& before,
                    const Lanes& after) {
  HWY_DYNAMIC_DISPATCH(step_lanes)(step, planes, lanes, before, after);
}

void find_regions(const Distances& distances, const Filter& filter, int lanes, Lanes nearest) {
  HWY_DYNAMIC_DISPATCH(region_lanes)(distances, filter, lanes, nearest);
}

void look_up_densities(const Nearest& nearest, const Filter& filter, int lanes, Lanes densities) {
  HWY_DYNAMIC_DISPATCH(density_lanes)(nearest, filter, lanes, densities);
}

}  // namespace cubesim::cube4
#endif
