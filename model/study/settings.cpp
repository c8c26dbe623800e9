#include "study/settings.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "study/architectures.hpp"
#include "study/parts.hpp"

namespace cubesim::study {

void Settings::report_rtl_units(Statistics& stats) const {
  const cosim::Choice rtl = rtl_choice();
  if (!rtl.any() || engine == "rtl") return;
  stats.add("rtl_units", rtl.whole ? "all" : fmt::format("{}", fmt::join(rtl.units, ",")), "",
            "The units that ran as Verilog.");
}

void Settings::check_engine() const {
  if (engine == "rtl" && !rtl_units.empty()) {
    throw InputError("--rtl: with --engine rtl every unit is Verilog already");
  }
  const char* timed_option = !sim.trace.file.empty()      ? "--trace"
                             : !memory.trace.file.empty() ? "--address-trace"
                             : check                      ? "--check"
                             : !rtl_units.empty()         ? "--rtl"
                             : search == "worst"          ? "--worst-view"
                                                          : nullptr;
  if (engine == "functional" && timed_option != nullptr) {
    throw InputError("{}: --engine functional has no cycles", timed_option);
  }
  if (engine == "timing" && rtl_choice().any())
    throw InputError("--rtl and --check: --engine timing has no voxels to give the Verilog");
  memory.validate();
}

params::Table Settings::table() {
  params::Table table;
  table.add("arch", arch, architecture_names(),
            "What renders. Raycast is the floating-point reference.");
  table.add(
      "engine", engine, {"functional", "systemc", "rtl", "timing"},
      "Functional gives the picture alone, timing the cycles alone, systemc both, and rtl both "
      "from the Verilog.");
  sim.bind(table);
  memory.bind(table);
  cube3.bind(table);
  voxelizer.bind(table);
  cost.bind(table);
  table.add("view.search", search, {"none", "worst"},
            "Worst replaces view.azimuth and view.elevation by the slowest direction.");
  scene.bind(table);
  mesh.bind(table);
  series.bind(table);
  gl.bind(table);
  ray_caster.bind(table);
  input.bind(table);
  for (const char* unit : kPipelinedUnits) sim.bind_latency(table, unit);
  for (const char* channel : kChannels) sim.bind_depth(table, channel);
  return table;
}

}  // namespace cubesim::study
