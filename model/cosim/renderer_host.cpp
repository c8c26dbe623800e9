#include "cosim/renderer_host.hpp"

#include <algorithm>
#include <bit>
#include <span>

#include "base/error.hpp"
#include "cosim/cube3_host.hpp"
#include "cube4/renderer/constants.hpp"
#include "rtl/cube3_pkg.hpp"

namespace cubesim::cosim {
namespace {

namespace model = cube4::renderer;

template <class Values>
std::vector<int> elements_of(const Values& values) {
  return {values.begin(), values.end()};
}

/// The Verilog's bounds have no sign, and are no wider than the largest that matters.
Span as_bounds(Span span) {
  return span.empty() ? Span{} : span;
}

}  // namespace

InputValues frame_registers(const model::Pass& pass) {
  const cube::Shading& shading = pass.layers.front().shading;
  const Span threshold = as_bounds(intersect(shading.threshold, {0, kMaxVoxel + 1}));
  const int leaf = shading.leaf == Leaf::kShaded    ? 0
                   : shading.leaf == Leaf::kDensity ? cube3::kLeafDensity
                                                    : cube3::kLeafInverted;
  return {{"axis", 2, {pass.frame.face.axis}},
          {"reversed", 1, {pass.frame.face.reversed ? 1 : 0}},
          {"rows", model::kIndexBits, {pass.rows()}},
          {"slices", model::kIndexBits, {pass.slices()}},
          {"gradient_scale", model::kValueBits,
           elements_of(shading.needs_gradient() ? pass.gradient_scale : cube::Q15Vector{})},
          {"threshold_low", model::kValueBits + 1, {threshold.begin}},
          {"threshold_end", model::kValueBits + 1, {threshold.end}},
          {"leaf", 2, {leaf}},
          {"density_base", model::kValueBits, {shading.density_base}},
          {"density_shift", 4, {shading.density_shift}},
          {"gradient_gain", model::kValueBits, {shading.gradient_gain}},
          {"ambient", model::kValueBits, {shading.ambient}},
          {"diffuse", model::kValueBits, {shading.diffuse}},
          {"light", model::kValueBits, elements_of(shading.towards_light)},
          {"halfway", model::kValueBits, elements_of(shading.halfway)},
          {"cuts", 3, {pass.cuts()}},
          {"cut_point", 5, {pass.cut_point}},
          {"cut_limits", cube4::kDistanceBits, elements_of(pass.cut_limits)},
          {"cut_fades", 1, {blends(pass.scene.projection) ? 1 : 0}},
          {"join", 3, {join_code(pass.scene.projection)}}};
}

InputValues job_registers(const model::Strip& section) {
  return {{"job_first_column", model::kIndexBits, {section.read.begin}},
          {"job_columns", model::kIndexBits, {section.read.size()}},
          {"section_begin", model::kIndexBits, {section.shown.begin}},
          {"section_end", model::kIndexBits, {section.shown.end}}};
}

InputValues crossing_entry(const model::Pass& pass, int slice) {
  constexpr int kSpareBits = 16 - cube::kWeightBits;
  const auto& [u, v] = pass.crossings[slice];
  const Span columns = as_bounds(u.visible);
  const Span rows = as_bounds(v.visible);
  return {{"crossing_before", 1, {-u.before, -v.before}},
          {"crossing_weight", cube::kWeightBits, {u.weight >> kSpareBits, v.weight >> kSpareBits}},
          {"crossing_begin", model::kIndexBits, {columns.begin, rows.begin}},
          {"crossing_end", model::kIndexBits, {columns.end, rows.end}},
          {"crossing_ray", model::kIndexBits, {u.first_ray, v.first_ray}}};
}

std::vector<InputValues> table_writes(const model::Pass& pass) {
  const cube::Shading& shading = pass.layers.front().shading;
  if (shading.leaf != Leaf::kShaded) return {};
  std::vector<InputValues> writes;
  const auto add = [&](int table, std::span<const std::uint32_t> entries) {
    for (int index = 0; index < std::ssize(entries); ++index) {
      writes.push_back(
          {{"table_write", 3, {1 << table}},
           {"table_index", cube::kDensityIndexBits + cube::kGradientIndexBits, {index}},
           {"table_entry", 32, {static_cast<int>(entries[index])}}});
    }
  };
  const std::span<const std::uint32_t> classes(shading.classification);
  add(cube3::kTableClasses,
      shading.gradient_gain != 0 ? classes : classes.first(1 << cube::kDensityIndexBits));
  add(cube3::kTableHighlight, shading.highlight);
  add(cube3::kTableRoots, shading.roots);
  return writes;
}

int renderer_side(int longest_side) {
  constexpr unsigned kLeast = 8;
  constexpr int kMost = 2048;  // Its compositing buffer then takes 128 MB.
  if (longest_side > kMost) {
    throw InputError("the volume's longest side is {}, and the Verilog of Cube-4 takes up to {}",
                     longest_side, kMost);
  }
  return static_cast<int>(std::max(std::bit_ceil(static_cast<unsigned>(longest_side)), kLeast));
}

}  // namespace cubesim::cosim
