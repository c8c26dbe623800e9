#include "study/synth_run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "cube4/host/filter.hpp"
#include "study/verilog_settings.hpp"

namespace cubesim::study {
namespace {

constexpr int kCube3Pipelines = 8;
constexpr int kSynthesizedSide = 256;

/// Units that have the names of their modules.
std::vector<synth::Part> units_named(std::initializer_list<const char*> names) {
  std::vector<synth::Part> units;
  for (const char* name : names) units.push_back({name, name});
  return units;
}

/// The units around Cube-3's core. They get widths from the chip, so none can be synthesized alone.
constexpr std::array kChipUnits = {"host_port",      "pass_registers", "pass_control",
                                   "y_template",     "shear_template", "read_template",
                                   "shade_template", "ray_queue"};

synth::Design cube3_design(const Settings& settings) {
  const int lanes = settings.sim.pipelines.value_or(kCube3Pipelines);
  std::vector<synth::Part> units = units_named(
      {"sequencer", "cfb", "fast_bus", "skewed_buffer", "trilin", "abc_shader", "cone"});
  for (const char* name : kChipUnits) units.push_back({name, name});
  return {{"cube3", "cube3_chip"},
          settings.rtl_sources,
          "cube3",
          lanes,
          {{"Lanes", lanes},
           {"Side", std::max(kSynthesizedSide, 2 * lanes)},
           {"ChannelDepth", settings.sim.channel_depth},
           {"Arbiter", settings.memory.mapping == "skewed" ? 0 : 1}},
          units,
          {"lerp", "gradient_lane", "normal_lane", "colour_lane", "cone_node"}};
}

/// A raster layout needs no fetch unit, which `with_fetch` lists all the same.
synth::Design renderer_design(const Settings& settings, bool with_fetch) {
  constexpr int kBorderColumns = 4;
  const int lanes = settings.sim.pipelines.value_or(cube4::kDefaultPipelines);
  const int side = std::max(kSynthesizedSide, static_cast<int>(std::bit_ceil(1U * lanes)));
  const bool mini_blocks = settings.memory.layout != "raster";
  // A section of odd width starts in the middle of a mini-block.
  const int width = settings.memory.section_width.value_or(side);
  const int columns = std::min(side, width + kBorderColumns + (mini_blocks ? width % 2 : 0));
  std::vector<synth::Part> units = {{"box_sequencer", "box_sequencer"},
                                    {"fetch", "fetch"},
                                    {"slice_buffer", "slice_buffer"},
                                    {"interpolator", "interpolator"},
                                    {"shader", "shader"},
                                    {"cut_scanner", "scanner"},
                                    {"cut_distance", "distance_unit"},
                                    {"cut_filter", "cut_filter"},
                                    {"compositor", "compositor"}};
  if (!mini_blocks && !with_fetch)
    std::erase_if(units, [](const auto& unit) { return unit.name == "fetch"; });
  return {{"cube4", "renderer"},
          settings.rtl_sources,
          "renderer",
          lanes,
          {{"Lanes", lanes},
           {"Side", side},
           {"Columns", columns},
           {"MiniBlocks", mini_blocks ? 1 : 0},
           {"ChannelDepth", settings.sim.channel_depth}},
          units,
          {"lerp", "difference_lane", "normal_lane", "colour_lane", "cut_lane", "ray_bank"}};
}

synth::Design voxelizer_design(const Settings& settings) {
  const cube4::Filter filter(settings.voxelizer);
  const int lanes = settings.sim.pipelines.value_or(cube4::kDefaultPipelines);
  return {{"voxelizer", "voxelizer"},
          settings.rtl_sources,
          "cube4",
          lanes,
          {{"Lanes", lanes},
           {"FractionBits", filter.point},
           {"TableBits", filter.table_bits},
           {"QueueDepth", settings.voxelizer.queue_depth},
           {"ChannelDepth", settings.sim.channel_depth}},
          units_named({"scanner", "distance_unit", "region", "density_lut", "write_back"}),
          {"region_lane"}};
}

/// With those of its machine's parameters that our module declares. The user's must have them too.
synth::Design unit_design(synth::Design design, const synth::Part& unit) {
  std::string source;
  for (const hdl::SourceFile& file : hdl::Sources().listed(design.folder)) {
    if (file.path.ends_with("/" + unit.module + ".sv")) source = file.text;
  }
  std::erase_if(design.parameters, [&](const auto& parameter) {
    return source.find("parameter int " + parameter.first + " ") == std::string::npos;
  });
  design.top = unit;
  design.units.clear();
  return design;
}

}  // namespace

std::vector<synth::Design> designs_for(const std::string& name, const Settings& settings) {
  if (std::ranges::count(kChipUnits, name) > 0)
    throw InputError("{} gets its widths from the chip; `synth cube3` gives it a row", name);
  std::vector<synth::Design> designs;
  std::vector<std::string> known;
  for (const synth::Design& machine :
       {cube3_design(settings), renderer_design(settings, name == "fetch"),
        voxelizer_design(settings)}) {
    if (name.empty() || name == machine.top.name || name == machine.top.module)
      designs.push_back(machine);
    known.push_back(machine.top.name);
    for (const synth::Part& unit : machine.units) {
      if (name == unit.name) designs.push_back(unit_design(machine, unit));
      known.push_back(unit.name);
    }
  }
  if (designs.empty()) {
    throw InputError("'{}' is not one of {}; did you mean '{}'?", name, fmt::join(known, ", "),
                     nearest(name, known));
  }
  refuse_model_only_timing(settings, "its cost");
  for (const synth::Design& design : designs) {
    const std::string& top = design.top.name;
    const bool has_banks = design.folder == "cube3" && top != "sequencer" && top != "trilin";
    if (has_banks &&
        (design.pipelines < 2 || !std::has_single_bit(static_cast<unsigned>(design.pipelines)))) {
      throw InputError("pipelines: the Verilog of {} takes a power of two from 2, not {}", top,
                       design.pipelines);
    }
    // A file that is missing should stop the run before any design has taken its minutes.
    (void)design.sources.included(design.folder);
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
  report_rtl_dir(designs.front().sources, stats);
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
