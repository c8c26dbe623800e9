#include "cosim/cube3_host.hpp"

#include <bit>
#include <map>

#include <span>
#include "base/error.hpp"

namespace cubesim::cosim {
namespace {

using namespace cube;
using namespace cube3;

void set_registers(const Verilog& verilog, const Pass& pass, const MachineSettings& settings) {
  const auto set = [&](const std::string& name, int bits, int value, int element = 0) {
    if (verilog.has(name)) verilog.wire(name, bits).set(element, value);
  };
  const int lanes = settings.sim.pipelines.value_or(1);
  const int parts = divide_up(pass.slices(), lanes);
  const Frame& frame = pass.view.frame;
  set("lanes_i", kIndexBits, lanes);
  set("columns_i", kIndexBits, pass.columns());
  set("rays_i", kIndexBits, pass.rays());
  set("scanlines_i", kIndexBits, pass.scanlines());
  set("last_part_i", kIndexBits, parts - 1);
  set("last_of_plane_i", 2 * kIndexBits, pass.rays() * parts - 1);
  set("axis_i", 2, frame.face.axis);
  set("reversed_i", 1, frame.face.reversed ? 1 : 0);
  set("base_i", kIndexBits, frame.base);
  if (verilog.has("mapping_i")) set("mapping_i", 2, mapping_code(settings.memory.mapping));
  set("block_shift_i", 4, std::countr_zero(static_cast<unsigned>(settings.memory.block)));
  set("bus_cycles_i", kIndexBits, settings.cube3.bus_cycles_per_beam);
  set("offset_i", kWeightBits, pass.view.offset);
  set("join_i", 3, join_code(pass.scene.projection));
  set("levels_i", 4, cone_levels(pass.slices()));

  const ShadingTables& shading = pass.shading;
  set("gradient_i", 5, shading.gradient);
  set("leaf_i", 2,
      shading.leaf == Leaf::kShaded    ? 0
      : shading.leaf == Leaf::kDensity ? kLeafDensity
                                       : kLeafInverted);
  set("threshold_low_i", kVoxelBits + 1, shading.threshold.begin);
  set("threshold_end_i", kVoxelBits + 1, shading.threshold.end);
  set("density_base_i", 16, shading.density_base);
  set("density_shift_i", 4, shading.density_shift);
  set("gradient_gain_i", 16, shading.gradient_gain);
  set("ambient_i", 16, shading.ambient);
  set("diffuse_i", 16, shading.diffuse);
  for (int axis = 0; axis < 3; ++axis) {
    set("light_i", 16, shading.towards_light[axis], axis);
    set("halfway_i", 16, shading.halfway[axis], axis);
  }
}

void load_tables(Verilog& verilog, const ShadingTables& shading) {
  const Wire write = verilog.wire("table_write_i", 3);
  const Wire index = verilog.wire("table_index_i", kDensityIndexBits + kGradientIndexBits);
  const Wire entry = verilog.wire("table_entry_i", 32);
  const auto load = [&](int table, std::span<const std::uint32_t> entries) {
    write.set(1U << table);
    for (std::uint32_t at = 0; at < entries.size(); ++at) {
      index.set(at);
      entry.set(entries[at]);
      verilog.step();
    }
  };
  const std::span<const std::uint32_t> classes(shading.classification);
  load(kTableClasses, shading.gradient_gain != 0 ? classes : classes.first(1 << kDensityIndexBits));
  load(kTableHighlight, shading.highlight);
  load(kTableRoots, shading.roots);
  write.set(0);
  verilog.settle();
}

/// One group of template ports.
struct Group {
  [[nodiscard]] Wire out(const std::string& name) const {
    return verilog.wire(prefix + name + "_o", kIndexBits);
  }
  [[nodiscard]] Wire in(const std::string& name, int bits = kIndexBits) const {
    return verilog.wire(prefix + name + "_i", bits);
  }
  [[nodiscard]] Wire each_lane(const std::string& name, int bits) const {
    return verilog.wire(prefix + name + "_i", bits, true);
  }

  const Verilog& verilog;
  std::string prefix;
};

bool below(const Wire& wire, int limit, int& value) {
  value = static_cast<int>(wire.get());
  return value < limit;
}

using Server = std::function<void(const Pass&)>;

Server y_template(const Group& ports) {
  return [plane_o = ports.out("plane"), beam_o = ports.out("beam"), beams = ports.in("beams"),
          first = ports.in("first_slice"), row = ports.in("row")](const Pass& pass) {
    int plane = 0;
    if (!below(plane_o, pass.scanlines() + 1, plane)) return;
    const Span slices = pass.y.inside(plane);
    beams.set(slices.size());
    first.set(slices.begin);
    row.set(pass.y.voxel(plane, slices.begin + static_cast<int>(beam_o.get())));
  };
}

Server shear_template(const Group& ports, int lanes) {
  return [slice_o = ports.out("slice"), column_o = ports.out("column"), ray = ports.in("ray"),
          keep = ports.in("keep", 1), lanes](const Pass& pass) {
    int slice = 0;
    int column = 0;
    if (!below(slice_o, pass.slices(), slice) || !below(column_o, pass.columns(), column)) return;
    ray.set(pass.shear.rays(slice, {column, column + 1}).begin);
    keep.set_each(std::min(lanes, pass.columns() - column), [&](int lane) {
      return pass.shear.rays(slice, {column + lane, column + lane + 1}).size();
    });
  };
}

Server fill_template(const Group& ports) {
  return [plane_o = ports.out("plane"), empty = ports.in("empty", 1)](const Pass& pass) {
    if (int plane = 0; below(plane_o, pass.scanlines() + 1, plane)) {
      empty.set(pass.y.inside(plane).empty() ? 1 : 0);
    }
  };
}

/// Calls `answer(pass, partial ray)`.
template <class Answer>
Server for_partial_ray(const Group& ports, int lanes, const Answer& answer) {
  return [scanline = ports.out("scanline"), ray = ports.out("ray"), slice = ports.out("slice"),
          lanes, answer](const Pass& pass) {
    PartialRay at{};
    if (!below(scanline, pass.scanlines(), at.scanline) || !below(ray, pass.rays(), at.ray) ||
        !below(slice, pass.slices(), at.slices.begin)) {
      return;
    }
    at.slices.end = std::min(at.slices.begin + lanes, pass.slices());
    answer(pass, at);
  };
}

Server read_template(const Group& ports, int lanes) {
  return for_partial_ray(
      ports, lanes,
      [right = ports.in("right"), upper = ports.in("upper"), lower = ports.in("lower"),
       x = ports.in("weight_x", kWeightBits),
       y = ports.in("weight_y", kWeightBits)](const Pass& pass, const PartialRay& at) {
        const auto set_span = [](const Wire& wire, Span span) {
          wire.set_each(2, [&](int end) { return end != 0 ? span.end : span.begin; });
        };
        set_span(right, pass.x.inside(at.ray + 1));
        set_span(upper, pass.y.inside(at.scanline));
        set_span(lower, pass.y.inside(at.scanline + 1));
        x.set_each(at.slices.size(), [&](int lane) {
          return pass.x.weights(at.ray)[at.slices.begin + lane] >> (16 - kWeightBits);
        });
        y.set_each(at.slices.size(), [&](int lane) {
          return pass.y.weights(at.scanline)[at.slices.begin + lane] >> (16 - kWeightBits);
        });
      });
}

Server shade_template(const Group& ports, int lanes) {
  return for_partial_ray(
      ports, lanes,
      [visible = ports.each_lane("visible", 1), scale = ports.each_lane("reach_scale", 16),
       spacing = ports.each_lane("inverse_spacing", 16), reach = ports.in("reach"),
       leans = ports.in("leans_back", 1), matrix = ports.in("to_gradient"),
       step = ports.in("longer_step"), lanes](const Pass& pass, const PartialRay& at) {
        const ShadingTables& tables = pass.shading;
        const Span shown = at.lanes(pass.visible(at.ray, at.scanline));
        visible.set_each(lanes, [&](int lane) { return shown.contains(lane); });
        scale.set_each(at.slices.size(),
                       [&](int lane) { return tables.reach_scale[at.slices.begin + lane]; });
        spacing.set_each(at.slices.size(),
                         [&](int lane) { return tables.inverse_spacing[at.slices.begin + lane]; });
        const RayConstants constants = tables.constants(at.ray, at.scanline);
        reach.set_each(2, [&](int axis) { return constants.reach[axis]; });
        leans.set_each(2, [&](int axis) { return constants.lean[axis] < 0; });
        matrix.set_each(9, [&](int entry) { return constants.to_gradient[entry / 3][entry % 3]; });
        step.set(constants.longer_step);
      });
}

}  // namespace

int mapping_code(const std::string& mapping) {
  static const std::map<std::string, int> codes = {{"skewed", 0},
                                                   {"linear", kMappingLinear},
                                                   {"blocked", kMappingBlocked},
                                                   {"xor", kMappingXor}};
  if (codes.contains(mapping)) return codes.at(mapping);
  throw InputError("memory.mapping: the Verilog's frame buffer has no {} mapping", mapping);
}

int join_code(Projection projection) {
  switch (join_of(projection)) {
    case Join::kOver:
      return 0;
    case Join::kFirst:
      return kJoinFirst;
    case Join::kLast:
      return kJoinLast;
    case Join::kSum:
      return kJoinAverage;
    case Join::kMax:
      break;
  }
  return kJoinMax;
}

void rest_cube3_inputs(Verilog& verilog) {
  if (verilog.has("start_i")) verilog.wire("start_i").set(0);
  if (verilog.has("table_write_i")) verilog.wire("table_write_i", 3).set(0);
}

void load_pass(RtlUnit& unit, const Pass& pass, const MachineSettings& settings) {
  Verilog& verilog = unit.verilog();
  set_registers(verilog, pass, settings);
  if (verilog.has("table_write_i") && pass.shading.leaf == Leaf::kShaded) {
    load_tables(verilog, pass.shading);
  }
  if (verilog.has("start_i")) unit.pulse(verilog.wire("start_i"));
}

std::vector<RtlUnit::Hook> template_servers(RtlUnit& unit, const CurrentPass& current) {
  const Verilog& verilog = unit.verilog();
  std::vector<RtlUnit::Hook> hooks;
  const auto add = [&](Server server) {
    hooks.emplace_back([server = std::move(server), &current] {
      if (current.pass != nullptr) server(*current.pass);
    });
  };
  if (verilog.has("y_plane_o")) add(y_template({verilog, "y_"}));
  if (verilog.has("shear_slice_o")) add(shear_template({verilog, "shear_"}, unit.lanes()));
  if (verilog.has("fill_plane_o")) add(fill_template({verilog, "fill_"}));
  if (verilog.has("read_ray_o")) add(read_template({verilog, "read_"}, unit.lanes()));
  if (verilog.has("shade_ray_o")) add(shade_template({verilog, "shade_"}, unit.lanes()));
  return hooks;
}

}  // namespace cubesim::cosim
