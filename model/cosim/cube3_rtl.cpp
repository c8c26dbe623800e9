#include "cosim/cube3_rtl.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include "base/error.hpp"
#include "cosim/build_options.hpp"
#include "cosim/cube3_chip_host.hpp"
#include "cosim/cube3_host.hpp"
#include "cosim/cube3_slices.hpp"
#include "cosim/voxel_banks.hpp"

namespace cubesim::cosim {
namespace {

using namespace cube3;

constexpr const char* kChipModule = "cube3_chip";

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
  if (is("cfb") && !mapping_code(settings.memory.mapping)) {
    throw InputError("memory.mapping: the Verilog's frame buffer has no {} mapping",
                     settings.memory.mapping);
  }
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

/// Of the chip, or of a unit that is not sliced.
Parameters parameters_of(const std::string& name, const MachineSettings& settings, int side) {
  const int lanes = settings.sim.pipelines.value_or(1);
  Parameters parameters = {{"Lanes", lanes}};
  if (name != "fast_bus") {
    parameters["Side"] =
        static_cast<int>(std::bit_ceil(static_cast<unsigned>(std::max(side, lanes))));
  }
  if (name == "cfb" || name == kWholeMachine)
    parameters["Arbiter"] = mapping_code(settings.memory.mapping) == kMappingSkewed ? 0 : 1;
  if (name == "abc_shader" || name == kWholeMachine)
    add_gradient_levels(settings.cube3.gradient_levels, parameters);
  if (name != kWholeMachine) return parameters;

  constexpr int kLongestSide = 4096;  // With more, the host's addresses would pass 32 bits.
  if (side > kLongestSide) {
    throw InputError("the Verilog of Cube-3's chip takes volumes of up to {} voxels a side, not {}",
                     kLongestSide, side);
  }
  parameters["ChannelDepth"] = settings.sim.channel_depth;
  return parameters;
}

const BuiltModule& module_for(const Choice& choice, const std::string& name,
                              const MachineSettings& settings, int longest_side) {
  refuse_unbuildable(name, settings);
  const int lanes = settings.sim.pipelines.value_or(1);
  const char* slice = slice_of(name);
  if (slice != nullptr && (slice == name || !runs_unsliced(choice, lanes))) {
    Parameters parameters;
    if (name == "abc_shader") add_gradient_levels(settings.cube3.gradient_levels, parameters);
    return find_module(choice, "cube3", slice, parameters);
  }
  return find_module(choice, "cube3", name == kWholeMachine ? kChipModule : name,
                     parameters_of(name, settings, std::max(kCube3Side, longest_side)));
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
    if (offered.get() != 0 && taken.get() != 0 && current.pass != nullptr) {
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
      {kChipModule, "the voxels' storage, and any memory controller"}};
  return parts.contains(module.name) ? parts.at(module.name) : "";
}

/// The pass that the adapters of one unit share.
std::shared_ptr<CurrentPass> follow_passes(Socket& socket) {
  auto current = std::make_shared<CurrentPass>();
  socket.starts.emplace_back([current](const Pass& pass) { current->pass = &pass; });
  return current;
}

std::unique_ptr<sim::Unit> make_chip(const BuiltModule& module, const MachineSettings& settings,
                                     Socket& socket) {
  auto chip = std::make_unique<RtlUnit>(kWholeMachine, socket.clock, module, 1);
  const auto current = follow_passes(socket);
  for (const UnitShape& shape : cube3_shapes()) {
    chip->add_part(shape, "u_core.u_" + shape.name + ".",
                   shape.name == "fast_bus" ? socket.bus_clock : socket.clock);
  }
  add_cube3_output(*chip, "cone", *current);
  chip->add_clock("bus_clk_i", socket.bus_clock);
  chip->drive_stalls();

  chip->verilog().wire("controller_i").set(settings.has_controller() ? 1 : 0);
  if (settings.has_controller()) {
    add_cube3_output(*chip, "sequencer", *current, "request");
    add_cube3_input(*chip, "cfb", *current);
  }
  if (!settings.has_controller()) chip->follow_channel("sequencer");
  for (const char* from : {"cfb", "fast_bus"}) chip->follow_channel(from, sim::Link::kCrossing);
  for (const char* from : {"skewed_buffer", "trilin", "abc_shader"}) chip->follow_channel(from);

  add_voxel_banks(*chip, module, settings, socket);
  count_buffer_accesses(*chip, "u_core.u_skewed_buffer.", *current, socket);
  socket.load = [host = std::make_shared<ChipHost>(*chip, module.parameters.at("Side"))](
                    const Pass& pass, const Program& program) { return host->load(pass, program); };
  chip->verilog().reset();
  return chip;
}

std::unique_ptr<sim::Unit> make_unit(const std::string& name, const BuiltModule& module,
                                     const MachineSettings& settings, Socket& socket) {
  if (name == kWholeMachine) return make_chip(module, settings, socket);
  if (module.name == "cone_node") return make_cone_of_nodes(module, socket);
  const bool sliced = module.name == "trilin" || module.name == "shader_lanes";
  auto made =
      std::make_unique<RtlUnit>(name.c_str(), name == "fast_bus" ? socket.bus_clock : socket.clock,
                                module, sliced ? settings.sim.pipelines.value_or(1) : 1);
  RtlUnit& unit = *made;
  const auto current = follow_passes(socket);
  socket.starts.emplace_back(
      [&unit, settings](const Pass& pass) { load_pass(unit, pass, settings); });

  for (const UnitShape& shape : cube3_shapes()) {
    if (shape.name == name) unit.add_part(shape, "", unit.clock());
  }
  module.name == "shader_lanes" ? add_window_input(unit, socket)
                                : add_cube3_input(unit, name, *current);
  add_cube3_output(unit, name, *current);
  unit.answer_outputs = template_servers(unit, *current);
  if (name == "cfb") add_voxel_banks(unit, module, settings, socket);
  if (name == "skewed_buffer") count_buffer_accesses(unit, "", *current, socket);
  rest_cube3_inputs(unit.verilog());
  unit.verilog().reset();
  return made;
}

}  // namespace

void add_gradient_levels(int levels, Parameters& parameters) {
  if (levels != kMostGradientLevels) parameters["GradientLevels"] = levels;
}

Parameters cube3_chip_parameters(const MachineSettings& settings, int longest_side) {
  refuse_unbuildable(kWholeMachine, settings);
  return parameters_of(kWholeMachine, settings, longest_side);
}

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
