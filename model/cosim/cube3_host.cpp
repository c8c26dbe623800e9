#include "cosim/cube3_host.hpp"

#include <array>
#include <span>

#include "cosim/cube3_chip_host.hpp"

namespace cubesim::cosim {
namespace {

using namespace cube;
using namespace cube3;

/// A unit's input, and the chip's register that drives it.
struct RegisterPort {
  const char* name;
  int index;
  int bits;
  int words = 1;
};

constexpr std::array kRegisterPorts = std::to_array<RegisterPort>({
    {"columns_i", cube3_chip::kRegisterColumns, kIndexBits},
    {"rays_i", cube3_chip::kRegisterRays, kIndexBits},
    {"scanlines_i", cube3_chip::kRegisterScanlines, kIndexBits},
    {"last_part_i", cube3_chip::kRegisterLastPart, kIndexBits},
    {"last_of_plane_i", cube3_chip::kRegisterLastOfPlane, 2 * kIndexBits},
    {"axis_i", cube3_chip::kRegisterAxis, 2},
    {"reversed_i", cube3_chip::kRegisterReversed, 1},
    {"base_i", cube3_chip::kRegisterBase, kIndexBits},
    {"mapping_i", cube3_chip::kRegisterMapping, 2},
    {"block_shift_i", cube3_chip::kRegisterBlockShift, 4},
    {"bus_cycles_i", cube3_chip::kRegisterBusCycles, kIndexBits},
    {"offset_i", cube3_chip::kRegisterOffset, kWeightBits},
    {"join_i", cube3_chip::kRegisterJoin, 3},
    {"levels_i", cube3_chip::kRegisterLevels, 4},
    {"gradient_i", cube3_chip::kRegisterGradient, 5},
    {"leaf_i", cube3_chip::kRegisterLeaf, 2},
    {"threshold_low_i", cube3_chip::kRegisterThresholdLow, kVoxelBits + 1},
    {"threshold_end_i", cube3_chip::kRegisterThresholdEnd, kVoxelBits + 1},
    {"density_base_i", cube3_chip::kRegisterDensityBase, 16},
    {"density_shift_i", cube3_chip::kRegisterDensityShift, 4},
    {"gradient_gain_i", cube3_chip::kRegisterGradientGain, 16},
    {"ambient_i", cube3_chip::kRegisterAmbient, 16},
    {"diffuse_i", cube3_chip::kRegisterDiffuse, 16},
    {"light_i", cube3_chip::kRegisterLight, 16, 3},
    {"halfway_i", cube3_chip::kRegisterHalfway, 16, 3},
});

void set_registers(const Verilog& verilog, const Pass& pass, const MachineSettings& settings) {
  const Registers values = register_values(pass, settings);
  for (const RegisterPort& port : kRegisterPorts) {
    if (!verilog.has(port.name)) continue;
    verilog.wire(port.name, port.bits).set_each(port.words, [&](int word) {
      return values[port.index + word];
    });
  }
  if (verilog.has("lanes_i"))
    verilog.wire("lanes_i", kIndexBits).set(settings.sim.pipelines.value_or(1));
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
       spacing = ports.each_lane("inverse_spacing", 16),
       write_constants = ray_constants_writer(ports.verilog, ports.prefix),
       lanes](const Pass& pass, const PartialRay& at) {
        const ShadingTables& tables = pass.shading;
        const Span shown = at.lanes(pass.visible(at.ray, at.scanline));
        visible.set_each(lanes, [&](int lane) { return shown.contains(lane); });
        scale.set_each(at.slices.size(),
                       [&](int lane) { return tables.reach_scale[at.slices.begin + lane]; });
        spacing.set_each(at.slices.size(),
                         [&](int lane) { return tables.inverse_spacing[at.slices.begin + lane]; });
        write_constants(tables.constants(at.ray, at.scanline));
      });
}

}  // namespace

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
