#include "study/synth_run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "cube4/host/filter.hpp"

namespace cubesim::study {
namespace {

constexpr int kCube3Pipelines = 8;
constexpr int kCube3Side = 256;

synth::Design cube3_design(const Settings& settings) {
  const int lanes = settings.sim.pipelines.value_or(kCube3Pipelines);
  return {"cube3",
          "cube3",
          lanes,
          {{"Lanes", lanes},
           {"Side", std::max(kCube3Side, 2 * lanes)},
           {"ChannelDepth", settings.sim.channel_depth}},
          {"sequencer", "cfb", "fast_bus", "skewed_buffer", "trilin", "abc_shader", "cone"},
          {"lerp", "gradient_lane", "normal_lane", "colour_lane", "cone_node"}};
}

synth::Design voxelizer_design(const Settings& settings) {
  const cube4::Filter filter(settings.voxelizer);
  const int lanes = settings.sim.pipelines.value_or(cube4::kDefaultPipelines);
  return {"voxelizer",
          "cube4",
          lanes,
          {{"Lanes", lanes},
           {"FractionBits", filter.point},
           {"TableBits", filter.table_bits},
           {"QueueDepth", settings.voxelizer.queue_depth},
           {"ChannelDepth", settings.sim.channel_depth}},
          {"scanner", "distance_unit", "region", "density_lut", "write_back"},
          {"region_lane"}};
}

void refuse_model_only_timing(const Settings& settings) {
  const auto refuse = [](const std::string& key) {
    throw InputError("{}: the Verilog has no such parameter, so its cost would not change", key);
  };
  for (const auto& [unit, latency] : settings.sim.latencies) {
    if (latency) refuse("latency." + unit);
  }
  for (const auto& [channel, depth] : settings.sim.depths) {
    if (depth) refuse("channel." + channel + ".depth");
  }
  if (settings.cube3.buffers != cube3::kSkewedBuffers) refuse("buffers.count");
}

/// With those of its machine's parameters that its module declares.
synth::Design unit_design(synth::Design machine, const std::string& unit) {
  const std::string& source = synth::embedded_sources().at(machine.folder + "/" + unit + ".sv");
  std::erase_if(machine.parameters, [&](const auto& parameter) {
    return source.find("parameter int " + parameter.first + " ") == std::string::npos;
  });
  return {unit, machine.folder, machine.pipelines, machine.parameters, {}, machine.lanes};
}

}  // namespace

std::vector<synth::Design> designs_for(const std::string& name, const Settings& settings) {
  std::vector<synth::Design> designs;
  std::vector<std::string> known;
  for (const synth::Design& machine : {cube3_design(settings), voxelizer_design(settings)}) {
    if (name.empty() || name == machine.top) designs.push_back(machine);
    if (std::ranges::count(machine.units, name) > 0) designs.push_back(unit_design(machine, name));
    known.push_back(machine.top);
    known.insert(known.end(), machine.units.begin(), machine.units.end());
  }
  if (designs.empty()) {
    throw InputError("'{}' is not one of {}; did you mean '{}'?", name, fmt::join(known, ", "),
                     nearest(name, known));
  }
  refuse_model_only_timing(settings);
  for (const synth::Design& design : designs) {
    const bool has_banks =
        design.folder == "cube3" && design.top != "sequencer" && design.top != "trilin";
    if (has_banks &&
        (design.pipelines < 2 || !std::has_single_bit(static_cast<unsigned>(design.pipelines)))) {
      throw InputError("pipelines: the Verilog of {} takes a power of two from 2, not {}",
                       design.top, design.pipelines);
    }
  }
  return designs;
}

std::vector<Synthesis> synthesize(const std::vector<synth::Design>& designs,
                                  const std::optional<synth::CellLibrary>& library,
                                  const RunContext& context, Statistics& stats) {
  std::vector<Synthesis> results(designs.size());
  parallel_for(context.threads, static_cast<int>(designs.size()), [&](int index) {
    results[index] = {designs[index], synth::synthesize(designs[index], library)};
  });
  if (library) {
    stats.add("liberty", fmt::format("{}", fmt::join(library->files, ", ")), "",
              "The cell library's files.");
  }
  if (library && !library->dont_use.empty()) {
    stats.add("dont_use", fmt::format("{}", fmt::join(library->dont_use, " ")), "",
              "Patterns for the cells that were left out.");
  }
  for (const Synthesis& result : results) {
    for (const auto& [name, gates, flip_flops, memory_bits, mapped] : result.estimates) {
      const std::string prefix = "synth." + name;
      stats.add(prefix + ".pipelines", result.design.pipelines, "",
                "The lanes that it was built for.");
      stats.add(prefix + ".gates", std::llround(gates), "gates",
                "Generic gates and multiplexers, before mapping to a library.");
      stats.add(prefix + ".registers", std::llround(flip_flops), "bits", "Flip-flops.");
      stats.add(prefix + ".memory_bits", std::llround(memory_bits), "bits",
                "In tables, buffers and delay lines.");
      if (!mapped) continue;
      stats.add(prefix + ".area", mapped->area, "um^2",
                "Its cells, without memories or wiring, in the library's unit.");
      stats.add(prefix + ".max_mhz", mapped->max_mhz, "MHz", "The highest clock, before layout.");
    }
  }
  return results;
}

}  // namespace cubesim::study
