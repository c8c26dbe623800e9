#include "cube4/renderer/datapath/beam_stages.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cube4/renderer/datapath/beam_stages.cpp"
#include <hwy/foreach_target.h>
#include "cube/join-inl.hpp"
#include "cube/shader-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace cubesim::cube4::renderer::HWY_NAMESPACE {
namespace {

using namespace cube::HWY_NAMESPACE;

HWY_INLINE Nodes load_live(const Colours& colours, int layer, int lane) {
  return only(within(colours.live[layer], lane),
              load_nodes(colours.row(layer, 0) + lane, colours.stride));
}

/// Returns the lanes from the first vector that shows anything to the last.
Span interpolate_layer(const Pass& pass, const Window& window, int layer, const Samples& samples) {
  const cube::Shading& shading = pass.layers[layer].shading;
  const U16 weight_u = splat(pass.crossings[window.at.slice][0].weight);
  const U16 weight_v = splat(pass.crossings[window.at.slice][1].weight);
  const std::ptrdiff_t stride = window.stride;
  const auto bilinear = [&](const Voxel* voxels) HWY_ATTR {
    return lerp(lerp(load(voxels), load(voxels + 1), weight_u),
                lerp(load(voxels + stride), load(voxels + stride + 1), weight_u), weight_v);
  };
  const auto store_difference = [&](int axis, int lane, const Voxel* plus,
                                    const Voxel* minus) HWY_ATTR {
    const I16 half = hn::MulFixedPoint15(half_difference(bilinear(plus), bilinear(minus)),
                                         hn::Set(kI16, pass.gradient_scale[axis]));
    hn::StoreU(hn::BitCast(kU16, half), kU16, samples.row(layer, 1 + axis) + lane);
  };

  const auto& slices = window.voxels[layer];
  Span shown;
  for (int lane = window.live.begin; lane < window.live.end; lane += kLanes) {
    const Voxel* own = slices[1] + lane;
    const U16 density = bilinear(own);
    hn::StoreU(density, kU16, samples.row(layer, 0) + lane);
    if (hn::AllFalse(kU16, hn::AndNot(is_empty(shading, density), within(window.live, lane))))
      continue;
    shown = hull(shown, {lane, std::min(lane + kLanes, window.live.end)});
    if (!shading.needs_gradient()) continue;
    store_difference(0, lane, own + 1, own - 1);
    store_difference(1, lane, own + stride, own - stride);
    store_difference(2, lane, slices[2] + lane, slices[0] + lane);
  }
  return shown;
}

void shade_layer(const cube::Shading& shading, const Samples& samples, int layer,
                 const Colours& colours) {
  const SampleRow row{samples.row(layer, 0), colours.row(layer, 0), colours.stride};
  const auto gradient = [&](int lane) HWY_ATTR {
    const auto component = [&](int number) HWY_ATTR {
      return hn::BitCast(kI16, load(samples.row(layer, number) + lane));
    };
    return Vector3{component(1), component(2), component(3)};
  };
  if (shading.leaf != Leaf::kShaded) {
    grey_row(shading, row, samples.live[layer]);
  } else if (shading.needs_gradient()) {
    shade_row<true>(shading, row, samples.live[layer], gradient, 0);
  } else {
    shade_row<false>(shading, row, samples.live[layer], gradient, 0);
  }
}

/// In Q16, short of 1.
void find_visibility(const Pass& pass, Lanes distances, Span live, std::uint16_t* visibility) {
  const hn::ScalableTag<std::int32_t> i32;
  const hn::Rebind<std::uint16_t, decltype(i32)> u16;
  constexpr int kStep = static_cast<int>(hn::MaxLanes(i32));
  for (int lane = round_down(live.begin, kStep); lane < live.end; lane += kStep) {
    auto least = hn::Set(i32, 1 << pass.cut_point);
    for (int cut = 0; cut < pass.cuts(); ++cut) {
      least = hn::Min(least, hn::Set(i32, pass.cut_limits[cut]) -
                                 hn::Abs(hn::Load(i32, distances[cut] + lane)));
    }
    least = hn::ShiftRightSame(hn::Max(least, hn::Zero(i32)), std::max(pass.cut_point - 16, 0));
    least = hn::ShiftLeftSame(least, std::max(16 - pass.cut_point, 0));
    hn::StoreU(hn::DemoteTo(u16, least), u16, visibility + lane);
  }
}

void mix_lanes(const Pass& pass, const Colours& colours, const std::uint16_t* visibility,
               const Colours& mixed) {
  // A projection that picks one sample cannot fade it, and takes those that are half visible.
  const bool fades = blends(pass.scene.projection);
  for (int lane = mixed.live[0].begin; lane < mixed.live[0].end; lane += kLanes) {
    const auto layer = [&](int number) HWY_ATTR {
      Nodes nodes = load_live(colours, number, lane);
      if (!pass.layers[number].cut) return nodes;
      const U16 visible = load(visibility + lane);
      const auto hidden = visible < splat(fades ? 1 : 1 << 15);
      const U16 lost = fades ? hn::Not(visible) : hn::Zero(kU16);
#pragma GCC unroll 4
      for (U16& channel : nodes)
        channel = hn::IfThenZeroElse(hidden, channel - hn::MulHigh(channel, lost));
      return nodes;
    };
    const Nodes scan = layer(0);
    store_nodes(pass.layers.size() == 1 ? scan : join_all<Join::kOver>(layer(1), scan),
                mixed.row(0, 0) + lane, mixed.stride);
  }
}

template <Join kJoin>
void accumulate(const Colours& colours, std::uint16_t* rays, std::ptrdiff_t stride) {
  for (int lane = colours.live[0].begin; lane < colours.live[0].end; lane += kLanes) {
    Nodes front = load_nodes(rays + lane, stride);
    const Nodes back = load_live(colours, 0, lane);
    if constexpr (kJoin == Join::kSum) {
      front[0] += back[0];
      front[1] += hn::IfThenElseZero(front[0] < back[0], splat(1));
    } else {
      front = join_all<kJoin>(front, back);
    }
    store_nodes(front, rays + lane, stride);
  }
}

void composite_lanes(Projection projection, const Colours& colours, std::uint16_t* rays,
                     std::ptrdiff_t stride) {
  const auto kernel = for_join(join_of(projection), []<Join kJoin>() { return accumulate<kJoin>; });
  kernel(colours, rays, stride);
}

}  // namespace
}  // namespace cubesim::cube4::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cubesim::cube4::renderer {

HWY_EXPORT(interpolate_layer);
HWY_EXPORT(shade_layer);
HWY_EXPORT(find_visibility);
HWY_EXPORT(mix_lanes);
HWY_EXPORT(composite_lanes);

void interpolate(const Pass& pass, const Window& window, Samples& samples) {
  samples.at = window.at;
  samples.live = {};
  for (int layer = 0; layer < static_cast<int>(pass.layers.size()); ++layer) {
    if (window.live.empty() || pass.layers[layer].shading.threshold.empty()) continue;
    samples.live[layer] = HWY_DYNAMIC_DISPATCH(interpolate_layer)(pass, window, layer, samples);
  }
}

void shade(const Pass& pass, const Samples& samples, Colours& colours) {
  colours.at = samples.at;
  colours.live = samples.live;
  for (int layer = 0; layer < kMaxLayers; ++layer) {
    if (samples.live[layer].empty()) continue;
    HWY_DYNAMIC_DISPATCH(shade_layer)(pass.layers[layer].shading, samples, layer, colours);
  }
}

void cut_and_mix(const Pass& pass, const Colours& colours, Lanes distances, std::uint16_t* scratch,
                 Colours& mixed) {
  const Span live = hull(colours.live[0], colours.live[1]);
  mixed.at = colours.at;
  mixed.live = {live, Span{}};
  if (live.empty()) return;
  if (pass.cuts() > 0) HWY_DYNAMIC_DISPATCH(find_visibility)(pass, distances, live, scratch);
  HWY_DYNAMIC_DISPATCH(mix_lanes)(pass, colours, scratch, mixed);
}

void composite(const Pass& pass, const Colours& colours, Rows& rays) {
  if (colours.live[0].empty()) return;
  const auto& [u, v] = pass.crossings[colours.at.slice];
  std::uint16_t* first =
      rays[4 * (v.first_ray + colours.at.row)] + u.first_ray + colours.at.columns.begin;
  HWY_DYNAMIC_DISPATCH(composite_lanes)(pass.scene.projection, colours, first, rays.stride());
}

}  // namespace cubesim::cube4::renderer
#endif
