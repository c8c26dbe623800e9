#include "study/settings.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "study/architectures.hpp"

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
                                                          : nullptr;
  if (engine == "functional" && timed_option != nullptr) {
    throw InputError("{}: --engine functional has no cycles", timed_option);
  }
  memory.validate();
}

void Settings::warn_of_unused(const RunContext& context) const {
  if (memory.dram.any_given() && !memory.is_dram()) {
    context.warn("dram.*: these have no effect while memory.timing is ideal; set it to custom");
  }
}

params::Table Settings::table() {
  params::Table table;
  table.add("arch", arch, architecture_names(),
            "What renders. Raycast is the floating-point reference.");
  table.add("engine", engine, {"functional", "systemc", "rtl"},
            "All give the same output: functional without cycles, and rtl from the Verilog.");
  sim.bind(table);
  memory.bind(table);
  cube3.bind(table);
  voxelizer.bind(table);
  scene.bind(table);
  mesh.bind(table);
  series.bind(table);
  gl.bind(table);
  ray_caster.bind(table);
  input.bind(table);
  return table;
}

}  // namespace cubesim::study
