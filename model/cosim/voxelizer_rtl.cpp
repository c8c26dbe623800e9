#include "cosim/voxelizer_rtl.hpp"

#include <algorithm>

#include "cosim/rtl_unit.hpp"
#include "cube4/fields.hpp"
#include "wires/field_wires.hpp"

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

const BuiltModule& module_for(const Choice& choice, const std::string& name,
                              const MachineSettings& settings) {
  refuse_own_timing(name, shapes(), settings.sim);
  const bool whole = name == kWholePipeline;
  // A unit is one lane wide, and a run makes as many as it has pipelines.
  Parameters parameters;
  if (name == "distance_unit") parameters["Slice"] = 1;
  if (whole || name == "region") parameters["FractionBits"] = settings.filter.point;
  if (whole || name == "density_lut") parameters["TableBits"] = settings.filter.table_bits;
  if (whole || name == "write_back") parameters["QueueDepth"] = settings.voxelizer.queue_depth;
  if (whole) parameters["Lanes"] = settings.sim.pipelines.value_or(1);
  if (whole) parameters["ChannelDepth"] = settings.sim.channel_depth;
  return find_module(choice, "cube4", name, parameters);
}

void load_table(Verilog& verilog, const Filter& filter) {
  const Wire write = verilog.wire("table_write_i");
  const Wire index = verilog.wire("table_index_i", filter.table_bits);
  const Wire entry = verilog.wire("table_entry_i", kDensityBits);
  verilog.wire("floating_i").set(filter.floating ? 1 : 0);
  verilog.wire("core_i", 32).set(filter.core);
  write.set(1);
  for (std::size_t at = 0; at < filter.table.size(); ++at) {
    index.set(at);
    entry.set(filter.table[at]);
    verilog.step();
  }
  write.set(0);
}

void count_regions(RtlUnit& unit, const std::string& path, int lanes, VoxelCounts& counts) {
  const Verilog& verilog = unit.verilog();
  unit.count.emplace_back(
      [valid = verilog.wire(path + "out_valid_o"), ready = verilog.wire(path + "out_ready_i"),
       region = verilog.wire(path + "region_o", kRegionBits, true),
       density = verilog.wire(path + "density_o", kDensityBits, true), lanes, &counts] {
        if (valid.get() == 0 || ready.get() == 0) return;
        for (int lane = 0; lane < lanes; ++lane) {
          counts.regions[region.get(lane)] += density.get(lane) != 0 ? 1 : 0;
        }
      });
}

void count_hazards(RtlUnit& unit, std::uint64_t& hazards) {
  unit.count.emplace_back(
      [hazard = unit.verilog().wire("hazard_o"), &hazards] { hazards += hazard.get(); });
}

/// Each slice of write_back knows only its own lane, and all must act alike.
void join_slices(RtlUnit& unit) {
  const Verilog& verilog = unit.verilog();
  unit.answer_outputs.emplace_back(
      [in_reach = verilog.wire("in_reach_o"), any_in_reach = verilog.wire("in_reach_i"),
       grows = verilog.wire("grows_o"), any_grows = verilog.wire("grows_i")] {
        any_in_reach.set(in_reach.any() ? 1 : 0);
        any_grows.set(grows.any() ? 1 : 0);
      });
  verilog.wire("in_reach_i").set(0);
  verilog.wire("grows_i").set(0);
}

template <class Item>
void add_input(RtlUnit& unit, const std::string& name) {
  unit.add_input<Item>(name, wires::field_writer<Item>(unit.inputs()));
}

template <class Item>
void add_output(RtlUnit& unit) {
  unit.add_output<Item>(wires::field_reader<Item>(unit.outputs()));
}

void wire_whole(RtlUnit& unit, PipelineCounts& counts) {
  add_input<ScanBox>(unit, "in");
  add_input<PlaneSteps>(unit, "planes");
  add_input<Answer>(unit, "answer");
  add_output<Request>(unit);
  for (const UnitShape& shape : shapes())
    unit.add_part(shape, "u_" + shape.name + ".", unit.clock());
  for (const char* from : {"scanner", "distance_unit", "region", "density_lut"})
    unit.follow_channel(from);
  unit.drive_stalls();
  count_regions(unit, "u_density_lut.", unit.lanes(), counts.voxels);
  count_hazards(unit, counts.hazards);
}

template <class In, class Out>
void add_ports(RtlUnit& unit) {
  add_input<In>(unit, "in");
  add_output<Out>(unit);
}

void wire_unit(RtlUnit& unit, const std::string& name, int lanes, PipelineCounts& counts) {
  if (name == "scanner") {
    add_ports<ScanBox, Step>(unit);
    unit.verilog().wire("lanes_i", kCoordinateBits).set(lanes);
  } else if (name == "distance_unit") {
    add_ports<Step, Distances>(unit);
    add_input<PlaneSteps>(unit, "planes");
    const Wire first_lane = unit.verilog().wire("first_lane_i", kCoordinateBits, true);
    for (int lane = 0; lane < lanes; ++lane) first_lane.set(lane, lane);
  } else if (name == "region") {
    add_ports<Distances, Nearest>(unit);
  } else if (name == "density_lut") {
    add_ports<Nearest, Densities>(unit);
    count_regions(unit, "", lanes, counts.voxels);
  } else {
    add_ports<Densities, Request>(unit);
    add_input<Answer>(unit, "answer");
    join_slices(unit);
    count_hazards(unit, counts.hazards);
  }
  const std::vector<UnitShape> all = shapes();
  unit.add_part(*std::ranges::find(all, name, &UnitShape::name), "", unit.clock());
}

}  // namespace

Substitution voxelizer_substitution(const Choice& choice, const MachineSettings& settings) {
  const std::vector<std::string> chosen = chosen_modules(choice, kWholePipeline, shapes());
  for (const std::string& name : chosen) module_for(choice, name, settings);

  // A plain --engine rtl has exactly the model's statistics.
  const bool tell = choice.check || !choice.whole;
  const auto make = [choice, chosen, settings, tell](const std::string& name,
                                                     Socket& socket) -> std::unique_ptr<sim::Unit> {
    if (std::ranges::count(chosen, name) == 0) return nullptr;
    const int lanes = settings.sim.pipelines.value_or(1);
    const bool whole = name == kWholePipeline;
    auto unit =
        std::make_unique<RtlUnit>(name.c_str(), socket.clock, module_for(choice, name, settings),
                                  whole || name == "scanner" ? 1 : lanes);
    whole ? wire_whole(*unit, socket.counts) : wire_unit(*unit, name, lanes, socket.counts);
    if (tell && whole) unit->left_to_model = "the triangles' set-up and the voxel memory";
    if (name == "write_back") unit->left_to_model = "the two ORs across its lanes";
    unit->verilog().reset();
    if (whole || name == "density_lut") load_table(unit->verilog(), settings.filter);
    return unit;
  };
  return {make, choice.check};
}

}  // namespace cubesim::cosim
