#include "study/synth_run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "base/error.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "study/chip.hpp"
#include "study/verilog_settings.hpp"

namespace cubesim::study {
namespace {

/// `wanted` is the unit or the machine that the user named.
synth::Design machine_design(const std::string& machine, const Settings& settings,
                             const std::string& wanted) {
  synth::Design design = design_of(chip_for(machine, settings, std::nullopt), settings.rtl_sources);
  // A raster layout needs no fetch unit, which can be synthesized alone all the same.
  const auto mini_blocks = design.parameters.find("MiniBlocks");
  if (wanted == "fetch" && mini_blocks != design.parameters.end() && mini_blocks->second == 0)
    design.units.push_back({"fetch", "fetch"});
  return design;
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
  if (std::ranges::count(kAroundCube3Core, name) > 0)
    throw InputError("{} gets its widths from the chip; `synth cube3` gives it a row", name);
  std::vector<synth::Design> designs;
  std::vector<std::string> known;
  for (const std::string& each : machine_names()) {
    const synth::Design machine = machine_design(each, settings, name);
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
    const bool has_banks =
        machine_of(design).power_of_two_pipelines && top != "sequencer" && top != "trilin";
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

const MachineType& machine_of(const synth::Design& design) {
  return **std::ranges::find(machine_types(), design.folder, [](const MachineType* machine) {
    return machine->design({}, {}).folder;
  });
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
