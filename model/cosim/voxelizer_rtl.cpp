#include "cosim/voxelizer_rtl.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cosim/rtl_unit.hpp"
#include "cube4/fields.hpp"
#include "sim/stall_pattern.hpp"

namespace cubesim::cosim {
namespace {

using namespace cube4;

/// In the order of the pipeline.
std::vector<UnitShape> shapes() {
  std::vector<sim::Stall> write_back = {sim::kOutputStall};
  write_back.insert(write_back.end(), kWriteBackStalls.begin(), kWriteBackStalls.end());
  return {{"scanner", {"in"}, shape_of<Step>(), {sim::kOutputStall}},
          {"distance_unit", {"in", "planes"}, shape_of<Distances>(), {sim::kOutputStall}},
          {"region", {"in"}, shape_of<Nearest>(), {sim::kOutputStall}},
          {"density_lut", {"in"}, shape_of<Densities>(), {sim::kOutputStall}},
          {"write_back", {"in", "answer"}, shape_of<Request>(), write_back}};
}

const BuiltModule& module_for(const std::string& name, const MachineSettings& settings) {
  const Settings& own = settings.voxelizer;
  const int lanes = settings.sim.pipelines.value_or(1);
  const int depth = settings.sim.channel_depth;
  return find_module(
      name, {{"Lanes", lanes, "pipelines", lanes, "CUBESIM_VOXELIZER_PIPELINES"},
             {"FractionBits", settings.filter.point, "voxelizer.fraction_bits", own.fraction_bits,
              "CUBESIM_VOXELIZER_FRACTION_BITS"},
             {"TableBits", settings.filter.table_bits, "voxelizer.table_entries", own.table_entries,
              "CUBESIM_VOXELIZER_TABLE_BITS"},
             {"QueueDepth", own.queue_depth, "voxelizer.queue_depth", own.queue_depth,
              "CUBESIM_VOXELIZER_QUEUE_DEPTH"},
             {"ChannelDepth", depth, "channel.depth", depth, "CUBESIM_CHANNEL_DEPTH"}});
}

void reset_and_load_table(Verilog& verilog, const Filter& filter) {
  const Wire write = verilog.wire("table_write_i");
  const Wire index = verilog.wire("table_index_i", filter.table_bits);
  const Wire entry = verilog.wire("table_entry_i", kDensityBits);
  verilog.wire("floating_i").set(filter.floating ? 1 : 0);
  verilog.wire("core_i", 32).set(filter.core);
  write.set(1);
  verilog.reset(static_cast<int>(filter.table.size()), [&](int cycle) {
    index.set(cycle);
    entry.set(filter.table[cycle]);
  });
  write.set(0);
}

void count_regions(RtlUnit& unit, const std::string& path, int lanes, VoxelCounts& counts) {
  const Verilog& verilog = unit.verilog();
  unit.after_settling(
      [valid = verilog.wire(path + "out_valid_o"), ready = verilog.wire(path + "out_ready_i"),
       region = verilog.wire(path + "region_o", kRegionBits, true),
       density = verilog.wire(path + "density_o", kDensityBits, true), lanes, &counts] {
        if (valid.get() == 0 || ready.get() == 0) return;
        for (int lane = 0; lane < lanes; ++lane)
          counts.regions[region.get(lane)] += density.get(lane) != 0 ? 1 : 0;
      });
}

void count_hazards(RtlUnit& unit, std::uint64_t& hazards) {
  unit.after_settling(
      [hazard = unit.verilog().wire("hazard_o"), &hazards] { hazards += hazard.get(); });
}

/// Each slice of write_back knows only its own lane, and all must act alike.
void join_slices(RtlUnit& unit) {
  Verilog& verilog = unit.verilog();
  unit.after_settling([&verilog, in_reach = verilog.wire("in_reach_o"),
                       any_in_reach = verilog.wire("in_reach_i"), grows = verilog.wire("grows_o"),
                       any_grows = verilog.wire("grows_i")] {
    any_in_reach.set(in_reach.any() ? 1 : 0);
    any_grows.set(grows.any() ? 1 : 0);
    verilog.settle();
  });
}

void wire_whole(RtlUnit& unit, const MachineSettings& settings, PipelineCounts& counts) {
  unit.add_input<ScanBox>("in");
  unit.add_input<PlaneSteps>("planes");
  unit.add_input<Answer>("answer");
  unit.add_output<Request>();
  std::vector<sim::StallPattern> stalls;
  for (const UnitShape& shape : shapes()) {
    unit.add_part(shape, shape.name + ".");
    if (shape.name != "write_back") stalls.emplace_back(settings.sim, shape.name + ".out");
  }
  unit.before_settling(
      [&unit, stalls, wire = unit.verilog().wire("stall_i", static_cast<int>(stalls.size()))] {
        std::uint32_t stalled = 0;
        for (std::size_t channel = 0; channel < stalls.size(); ++channel)
          stalled |= (stalls[channel].stalls(unit.now()) ? 1U : 0U) << channel;
        wire.set(stalled);
      });
  count_regions(unit, "density_lut.", settings.sim.pipelines.value_or(1), counts.voxels);
  count_hazards(unit, counts.hazards);
}

template <class In, class Out>
void add_ports(RtlUnit& unit) {
  unit.add_input<In>("in");
  unit.add_output<Out>();
}

void wire_unit(RtlUnit& unit, const std::string& name, int lanes, PipelineCounts& counts) {
  if (name == "scanner") {
    add_ports<ScanBox, Step>(unit);
    unit.verilog().wire("lanes_i", kCoordinateBits).set(lanes);
  } else if (name == "distance_unit") {
    add_ports<Step, Distances>(unit);
    unit.add_input<PlaneSteps>("planes");
    const Wire first_lane = unit.verilog().wire("first_lane_i", kCoordinateBits, true);
    for (int lane = 0; lane < lanes; ++lane) first_lane.set(lane, lane);
  } else if (name == "region") {
    add_ports<Distances, Nearest>(unit);
  } else if (name == "density_lut") {
    add_ports<Nearest, Densities>(unit);
    count_regions(unit, "", lanes, counts.voxels);
  } else {
    add_ports<Densities, Request>(unit);
    unit.add_input<Answer>("answer");
    join_slices(unit);
    count_hazards(unit, counts.hazards);
  }
  const std::vector<UnitShape> all = shapes();
  unit.add_part(*std::ranges::find(all, name, &UnitShape::name), "");
}

}  // namespace

Substitution voxelizer_substitution(const Choice& choice, const MachineSettings& settings) {
  std::vector<std::string> known;
  for (const UnitShape& shape : shapes()) known.push_back(shape.name);
  for (const std::string& name : choice.units) {
    if (std::ranges::count(known, name) > 0) continue;
    throw InputError(
        "--rtl: '{}' is not one of the voxelizer's Verilog units, {}; did you mean '{}'?", name,
        fmt::join(known, ", "), nearest(name, known));
  }
  const std::vector<std::string> chosen =
      choice.whole ? std::vector<std::string>{kWholePipeline} : choice.units;
  for (const std::string& name : chosen) module_for(name, settings);

  const auto make = [chosen, settings](const std::string& name, sim::Clock& clock,
                                       PipelineCounts& counts) -> std::unique_ptr<sim::Unit> {
    if (std::ranges::count(chosen, name) == 0) return nullptr;
    const int lanes = settings.sim.pipelines.value_or(1);
    const bool whole = name == kWholePipeline;
    auto unit = std::make_unique<RtlUnit>(name.c_str(), clock, module_for(name, settings),
                                          whole || name == "scanner" ? 1 : lanes);
    whole ? wire_whole(*unit, settings, counts) : wire_unit(*unit, name, lanes, counts);
    whole || name == "density_lut" ? reset_and_load_table(unit->verilog(), settings.filter)
                                   : unit->verilog().reset();
    return unit;
  };
  return {make, choice.check};
}

}  // namespace cubesim::cosim
