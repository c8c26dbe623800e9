#include "cosim/cube3_rtl.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include "base/error.hpp"
#include "cosim/build_options.hpp"
#include "cosim/cube3_host.hpp"
#include "cosim/cube3_slices.hpp"
#include "cosim/voxel_banks.hpp"

namespace cubesim::cosim {
namespace {

using namespace cube3;

/// The module that serves a unit at any pipeline count, if there is one.
const char* slice_of(const std::string& name) {
  static const std::map<std::string, const char*> slices = {{"sequencer", "sequencer"},
                                                            {"trilin", "trilin"},
                                                            {"abc_shader", "shader_lanes"},
                                                            {"cone", "cone_node"}};
  return slices.contains(name) ? slices.at(name) : nullptr;
}

void refuse_unbuildable(const std::string& name, const MachineSettings& settings) {
  const auto is = [&](const char* unit) { return name == unit || name == kWholeMachine; };
  const auto power_of_two = [](int value) {
    return std::has_single_bit(static_cast<unsigned>(value));
  };
  const int lanes = settings.sim.pipelines.value_or(1);
  if (slice_of(name) == nullptr && (lanes < 2 || !power_of_two(lanes))) {
    throw InputError(
        "pipelines: the Verilog of {} needs a power of two from 2, not {}; "
        "--rtl trilin,abc_shader,cone takes any count",
        name, lanes);
  }
  refuse_own_timing(name, cube3_shapes(), settings.sim);
  if (is("skewed_buffer") && settings.cube3.buffers != kSkewedBuffers)
    throw InputError("buffers.count: the Verilog has {} 2-D buffers", kSkewedBuffers);
  if (is("cfb")) mapping_code(settings.memory.mapping);
  if (is("cfb") && settings.memory.mapping == "blocked" && !power_of_two(settings.memory.block)) {
    throw InputError("memory.block: the Verilog needs a power of two, not {}",
                     settings.memory.block);
  }
  if (is("skewed_buffer") && settings.cube3.buffer_mapping != "skewed") {
    throw InputError(
        "buffers.mapping: the Verilog's 2-D buffers are skewed, and no option builds them "
        "otherwise");
  }
  if (is("trilin") && settings.cube3.interpolation == Interpolation::kExact) {
    throw InputError("render.interpolation: exact is a yardstick, and has no Verilog");
  }
}

/// Whether the shader or the cone runs as its own module. Slices take any width and need no build
/// of their own, but they would leave some of a user's Verilog out.
bool runs_unsliced(const Choice& choice, int lanes) {
  return std::ranges::count(kCube3UnitWidths, lanes) > 0 ||
         (!choice.sources.is_ours() && lanes > 1 &&
          std::has_single_bit(static_cast<unsigned>(lanes)));
}

const BuiltModule& module_for(const Choice& choice, const std::string& name,
                              const MachineSettings& settings, int longest_side) {
  refuse_unbuildable(name, settings);
  const int lanes = settings.sim.pipelines.value_or(1);
  const char* slice = slice_of(name);
  if (slice != nullptr && (slice == name || !runs_unsliced(choice, lanes))) {
    return find_module(choice, "cube3", slice, {});
  }
  Parameters parameters = {{"Lanes", lanes}};
  if (name != "fast_bus") {
    const auto side = static_cast<unsigned>(std::max({kCube3Side, longest_side, 2 * lanes}));
    parameters["Side"] = static_cast<int>(std::bit_ceil(side));
  }
  if (name == kWholeMachine) parameters["ChannelDepth"] = settings.sim.channel_depth;
  return find_module(choice, "cube3", name, parameters);
}

void add_voxel_banks(RtlUnit& unit, const BuiltModule& module, const MachineSettings& settings,
                     Socket& socket) {
  const auto banks =
      std::make_shared<VoxelBanks>(unit, settings.memory, module.parameters.at("Side"));
  socket.starts.emplace_back([banks](const Pass& pass) { banks->load(pass.scene.volume); });
  socket.frame_buffer_counts = [banks] { return banks->counts(); };
}

void count_buffer_accesses(RtlUnit& unit, const std::string& path, const CurrentPass& current,
                           Socket& socket) {
  const auto counts = std::make_shared<memory::AccessCounts>();
  const auto wire = [&](const char* name, int bits = 1) {
    return unit.verilog().wire(path + name, bits);
  };
  unit.count.emplace_back([counts, valid = wire("in_valid_i"), ready = wire("in_ready_o"),
                           count = wire("count_i", kIndexBits), offered = wire("out_valid_o"),
                           taken = wire("out_ready_i"), slice = wire("slice_o", kIndexBits),
                           lanes = unit.lanes(), &current] {
    if (valid.get() != 0 && ready.get() != 0) {
      ++counts->requests;
      counts->writes += count.get();
    }
    if (offered.get() != 0 && taken.get() != 0) {
      constexpr int kPlanesRead = kSkewedBuffers - 1;
      counts->requests += kPlanesRead;
      counts->reads +=
          kPlanesRead * std::min(lanes, current.pass->slices() - static_cast<int>(slice.get()));
    }
  });
  socket.buffer_counts = [counts] { return *counts; };
}

std::string left_to_model(const BuiltModule& module) {
  static const std::map<std::string, std::string> parts = {
      {"sequencer", "the Y template"},
      {"cfb", "the voxels' storage"},
      {"fast_bus", "the X template"},
      {"skewed_buffer", "the templates"},
      {"abc_shader", "the rays' constants and visible slices"},
      {"shader_lanes", "the three planes of samples, and the rays' constants and visible slices"},
      {"cone_node", "the tree's order, its handshakes and all its timing"},
      {kWholeMachine,
       "the voxels' storage, any memory controller, the templates and the rays' constants"}};
  return parts.contains(module.name) ? parts.at(module.name) : "";
}

std::unique_ptr<sim::Unit> make_unit(const std::string& name, const BuiltModule& module,
                                     const MachineSettings& settings, Socket& socket) {
  if (module.name == "cone_node") return make_cone_of_nodes(module, socket);
  const bool whole = name == kWholeMachine;
  const bool sliced = module.name == "trilin" || module.name == "shader_lanes";
  auto made =
      std::make_unique<RtlUnit>(name.c_str(), name == "fast_bus" ? socket.bus_clock : socket.clock,
                                module, sliced ? settings.sim.pipelines.value_or(1) : 1);
  RtlUnit& unit = *made;
  const auto current = std::make_shared<CurrentPass>();
  socket.starts.emplace_back([&unit, current, settings](const Pass& pass) {
    current->pass = &pass;
    load_pass(unit, pass, settings);
  });

  for (const UnitShape& shape : cube3_shapes()) {
    if (whole || shape.name == name) {
      unit.add_part(shape, whole ? "u_" + shape.name + "." : "",
                    shape.name == "fast_bus" ? socket.bus_clock : socket.clock);
    }
  }
  module.name == "shader_lanes" ? add_window_input(unit, socket) : add_cube3_input(unit, name);
  add_cube3_output(unit, whole ? "cone" : name, *current);
  // In the top every template address comes from a register. A unit's may come from its input.
  (whole ? unit.set_inputs : unit.answer_outputs) = template_servers(unit, *current);
  if (whole) {
    unit.add_clock("bus_clk_i", socket.bus_clock);
    unit.drive_stalls();
    unit.verilog().wire("controller_i").set(settings.has_controller() ? 1 : 0);
    if (settings.has_controller()) add_controller_ports(unit);
    if (!settings.has_controller()) unit.follow_channel("sequencer");
    for (const char* from : {"cfb", "fast_bus"}) unit.follow_channel(from, sim::Link::kCrossing);
    for (const char* from : {"skewed_buffer", "trilin", "abc_shader"}) unit.follow_channel(from);
  }
  if (whole || name == "cfb") add_voxel_banks(unit, module, settings, socket);
  if (whole || name == "skewed_buffer") {
    count_buffer_accesses(unit, whole ? "u_skewed_buffer." : "", *current, socket);
  }
  rest_cube3_inputs(unit.verilog());
  unit.verilog().reset();
  return made;
}

}  // namespace

int cube3_pipelines(const Choice& choice, int longest_side) {
  if (choice.whole) return kCube3Pipelines;
  const bool sliced = std::ranges::all_of(choice.units, [&](const std::string& name) {
    const char* slice = slice_of(name);
    return slice != nullptr && (slice == name || choice.sources.is_ours());
  });
  return sliced ? longest_side : kCube3UnitPipelines;
}

Substitution cube3_substitution(const Choice& choice, const MachineSettings& settings,
                                int longest_side) {
  std::map<std::string, const BuiltModule*> modules;
  for (const std::string& name : chosen_modules(choice, kWholeMachine, cube3_shapes())) {
    modules[name] = &module_for(choice, name, settings, longest_side);
  }
  // A plain --engine rtl has exactly the model's statistics.
  const bool tell = choice.check || !choice.whole;
  const auto make = [modules, settings, tell](const std::string& name, Socket& socket) {
    auto unit =
        modules.contains(name) ? make_unit(name, *modules.at(name), settings, socket) : nullptr;
    if (unit && tell) unit->left_to_model = left_to_model(*modules.at(name));
    return unit;
  };
  return {make, choice.check};
}

}  // namespace cubesim::cosim
