#include "synth/timing.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "synth/buffered_netlist.hpp"

namespace cubesim::synth {
namespace {

// Any period would do: the slack tells how much shorter it can be.
constexpr double kPeriodNs = 100;

// Gathers the registers' inputs by the module of the instance that holds them. Yosys names a module
// with parameters $paramod...\name or $paramod\name\Parameter=value.
constexpr const char* kEndsByModule = R"(foreach pin [all_registers -data_pins] {
  lappend ends_in([lindex [split [get_full_name $pin] /] 0]) $pin
}
foreach cell [get_cells *] {
  set instance [get_full_name $cell]
  if {![info exists ends_in($instance)]} continue
  set module [get_property $cell ref_name]
  regexp {^\$paramod[^\\]*\\+([^\\]+)} $module whole module
  set ends($module) $ends_in($instance)
}
)";

std::string timing_script(const Design& design, const std::vector<std::string>& libraries) {
  std::string script;
  for (const std::string& name : libraries) script += "read_liberty " + name + "\n";
  script += fmt::format(R"(set_cmd_units -time ns
read_verilog netlist.v
link_design {0}
create_clock -name clk -period {1} [get_ports *clk_i]
set_input_delay 0 -clock clk [all_inputs]
set_output_delay 0 -clock clk [all_outputs]
proc worst {{name args}} {{
  puts "@ $name"
  report_checks -format end -digits 3 {{*}}$args
}}
)",
                        design.top.module, kPeriodNs);
  if (!design.units.empty()) script += kEndsByModule;
  for (const Part& unit : design.units) {
    script += fmt::format("worst {} -to $ends({})\n", unit.name, unit.module);
  }
  return script + fmt::format("worst {}\nexit\n", design.top.name);
}

/// OpenSTA prints the path's end, its required and actual times, its slack, and a verdict.
double max_mhz(const std::string& report, const std::string& name) {
  const std::size_t start = report.find("@ " + name + "\n");
  if (start != std::string::npos) {
    for (const std::string& line :
         split(report.substr(start, report.find("\n@ ", start) - start), "\n")) {
      const std::vector<std::string> words = split(line, " ");
      if (words.back() != "(MET)" && words.back() != "(VIOLATED)") continue;
      if (const auto slack = parse_number<double>(words[words.size() - 2])) {
        return 1000 / (kPeriodNs - *slack);
      }
    }
  }
  throw RunError("OpenSTA timed no path in {}: {}", name, trim(report.substr(0, 600)));
}

}  // namespace

const io::Tool& open_sta() {
  static const io::Tool tool{"sta", "opensta"};
  return tool;
}

std::vector<double> highest_clocks(const Design& design, std::string_view blif,
                                   const CellLibrary& library) {
  const io::ScratchFolder scratch;
  scratch.write("netlist.v", buffered_verilog(blif, library));
  // OpenSTA reads each file apart, as each may have thresholds and defaults of its own.
  std::vector<std::string> files;
  for (const std::string& text : library.texts)
    scratch.write(files.emplace_back(fmt::format("part{}.lib", files.size())), text);
  scratch.write("timing.tcl", timing_script(design, files));
  const std::string report =
      open_sta().run({"-no_init", "-no_splash", "timing.tcl"}, scratch.path());
  std::vector<double> clocks;
  clocks.reserve(design.units.size() + 1);
  for (const Part& unit : design.units) clocks.push_back(max_mhz(report, unit.name));
  clocks.push_back(max_mhz(report, design.top.name));
  return clocks;
}

}  // namespace cubesim::synth
