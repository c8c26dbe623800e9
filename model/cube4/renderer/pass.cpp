#include "cube4/renderer/pass.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/error.hpp"
#include "base/memory_limit.hpp"
#include "cube/fixed_point.hpp"

namespace cubesim::cube4::renderer {
namespace {

static_assert(kMaxCutPlanes == kPlanes);

glm::dvec3 direction_in_voxels(const Scene& scene) {
  return scene.camera.forward / scene.volume.spacing;
}

/// How far rays have moved by a slice: whole voxels, and the rest, from -½ up to ½, as a weight.
std::pair<int, int> shear(double slope, int slice) {
  const auto moved = static_cast<int>(std::lround(slope * slice * cube::kWeightOne));
  const int whole = (moved + cube::kWeightOne / 2) >> cube::kWeightBits;
  return {whole, moved - whole * cube::kWeightOne};
}

Span visible_samples(const Scene& scene, int axis, int rest) {
  const double offset = static_cast<double>(rest) / cube::kWeightOne;
  const int voxels = scene.volume.size[axis];
  // Blending with the emptiness outside would put a dark skin on every minimum.
  const bool interior = leaf_of(scene.projection) == Leaf::kInvertedDensity;
  return intersect({interior && rest < 0 ? 1 : 0, interior && rest > 0 ? voxels - 1 : voxels},
                   {static_cast<int>(std::ceil(scene.section.low[axis] - offset)),
                    static_cast<int>(std::ceil(scene.section.high[axis] - offset))});
}

}  // namespace

Pass::Pass(const Scene& shown)
    : scene(shown),
      frame(cube::Face::facing(direction_in_voxels(scene)), scene.volume.size),
      slope(frame.slope(direction_in_voxels(scene))),
      step(glm::length(glm::dvec3(slope, 1) * frame.spacing(scene.volume))),
      rays(0),
      crossings(slices()),
      gradient_scale(cube::to_q15(0.5 / frame.spacing(scene.volume))) {
  const Span in_section = visible_samples(scene, frame.axes.z, 0);
  for (int side = 0; side < 2; ++side) {
    const int drift = shear(slope[side], slices() - 1).first;
    origin_[side] = -std::max(drift, 0);
    rays[side] = frame.size[side] + std::abs(drift);
    for (int slice = 0; slice < slices(); ++slice) {
      const auto [whole, rest] = shear(slope[side], slice);
      crossings[slice][side] = {
          rest < 0 ? -1 : 0,
          static_cast<std::uint16_t>((rest & (cube::kWeightOne - 1)) << (16 - cube::kWeightBits)),
          -whole - origin_[side],
          in_section.contains(frame.coordinate(slice))
              ? visible_samples(scene, frame.axes[side], rest)
              : Span{}};
    }
  }
  constexpr double kBytesAPixel = 2 * sizeof(cube::Rgba);
  if (has_voxels())
    require_memory(kBytesAPixel * rays.x * rays.y, "the base plane for this volume and view");
  for (const Scene* layer : {&scene, scene.mesh}) {
    if (layer != nullptr)
      layers.push_back({layer->volume, {*layer, frame, step}, !layer->cuts.empty()});
  }
  plan_cuts();
}

void Pass::plan_cuts() {
  constexpr int kLeastPoint = 8;
  double furthest = 1;
  for (const Cut& cut : scene.cuts) {
    furthest = std::max(furthest, std::abs(cut.start) + cut.half_thickness +
                                      glm::dot(glm::abs(cut.step), glm::dvec3(scene.volume.size)));
  }
  cut_point = kDistanceBits - 3 - std::ilogb(furthest);
  if (cut_point < kLeastPoint) {
    throw InputError(
        "cut.width: the volume is {:.3g} widths across, too many for the distance units", furthest);
  }
  for (int cut = 0; cut < cuts(); ++cut) {
    cut_limits[cut] =
        static_cast<std::int32_t>(std::ldexp(scene.cuts[cut].half_thickness + 0.5, cut_point));
  }
}

TriangleSetup Pass::cut_planes(int slice, Span of_rows) const {
  const auto fixed = [&](double distance) {
    return static_cast<std::int32_t>(std::lround(std::ldexp(distance, cut_point)));
  };
  glm::dvec3 first(0);
  first[frame.axes.z] = frame.coordinate(slice);
  for (int side = 0; side < 2; ++side) {
    first[frame.axes[side]] =
        static_cast<double>(shear(slope[side], slice).second) / cube::kWeightOne;
  }
  TriangleSetup setup{};
  setup.low = {0, of_rows.begin, slice};
  setup.high = {columns() - 1, of_rows.end - 1, slice};
  for (int plane = 0; plane < cuts(); ++plane) {
    const Cut& cut = scene.cuts[plane];
    setup.step[0][plane] = fixed(cut.step[frame.axes.x]);
    setup.step[1][plane] = fixed(cut.step[frame.axes.y]);
    setup.start[plane] =
        fixed(cut.start + glm::dot(cut.step, first)) + of_rows.begin * setup.step[1][plane];
  }
  return setup;
}

TriangleSetup Pass::section_cut_planes(int slice, const Strip& section) const {
  TriangleSetup setup = cut_planes(slice, {0, rows()});
  setup.high.x = section.read.size() - 1;
  for (int plane = 0; plane < cuts(); ++plane)
    setup.start[plane] += section.read.begin * setup.step[0][plane];
  return setup;
}

std::vector<Strip> Pass::sections(int width, int grain) const {
  // A sample may lie on either side of its voxel, and its gradient reaches one further.
  constexpr int kBorder = 2;
  std::vector<Strip> all;
  for (int first = 0; first < columns(); first += width) {
    const int end = std::min(first + width, columns());
    all.push_back(
        {{round_down(std::max(first - kBorder, 0), grain), std::min(end + kBorder, columns())},
         {first, end}});
  }
  if (slope.x < 0) std::ranges::reverse(all);
  return all;
}

memory::RowWalk Pass::walk(const Strip& section, int lanes) const {
  glm::ivec3 low(0);
  glm::ivec3 high = scene.volume.size;
  low[frame.axes.x] = section.read.begin;
  high[frame.axes.x] = section.read.end;
  return memory::RowWalk(low, high, lanes, frame.axes, frame.face.reversed).from_own_side();
}

std::int64_t Pass::samples() const {
  std::int64_t count = 0;
  for (const auto& [u, v] : crossings) count += std::int64_t{u.visible.size()} * v.visible.size();
  return count;
}

int Pass::sum_shift() const {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(slices() - 1)));
}

cube::BasePlane Pass::base_plane() const {
  return cube::BasePlane({frame, 0, origin_, rays + 1,
                          [integral = step * (1 << sum_shift())](glm::dvec2) { return integral; }});
}

}  // namespace cubesim::cube4::renderer
