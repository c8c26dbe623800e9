#include "synth/synthesize.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "io/tool.hpp"
#include "synth/liberty.hpp"

namespace cubesim::synth {
namespace {

const io::Tool& yosys() {
  static const io::Tool tool{"yosys", "yosys"};
  return tool;
}

const io::Tool& open_sta() {
  static const io::Tool tool{"sta", "opensta"};
  return tool;
}

// A cell library has no memories. For timing, each is flip-flops on its ports.
constexpr const char* kRamOutline = R"(
module ram #(parameter int Width = 1, parameter int Depth = 2, parameter int A = $clog2(Depth)) (
    input logic clk_i, write, read, input logic [A-1:0] write_address, read_address,
    input logic [Width-1:0] write_data, output logic [Width-1:0] read_data);
  (* keep *) logic [2*A+1:0] sampled;
  always_ff @(posedge clk_i) {sampled, read_data} <= {write, read, write_address, read_address, write_data};
endmodule
)";

// Maps for speed, and buffers every net, inputs too, down to a fan-out of 8.
constexpr const char* kAbcScript =
    "strash\ndch\nmap -G 250\ntopo\nbuffer -p -N 8\nupsize\ndnsize\n";

std::string yosys_script(const Design& design, std::vector<std::string> sources) {
  std::string parameters;
  for (const auto& [name, value] : design.parameters) {
    parameters += fmt::format(" -set {} {}", name, value);
  }
  const auto elaborate = [&] {
    return fmt::format(
        "read_verilog -sv {}\n{}hierarchy -check -top {}\nrename -top {}\n",
        fmt::join(sources, " "),
        parameters.empty() ? "" : fmt::format("chparam{} {}\n", parameters, design.top), design.top,
        design.top);
  };
  std::string script = elaborate() + "tee -o memories.txt stat\ndesign -reset\n";
  std::ranges::replace(sources, std::string("ram.sv"), std::string("ram_outline.sv"));
  script += elaborate();

  // Units stay whole so that they can be counted, and lanes so that each is mapped only once.
  std::vector<std::string> whole = design.units;
  whole.emplace_back("ram");
  whole.insert(whole.end(), design.lanes.begin(), design.lanes.end());
  for (const std::string& name : whole) {
    script += fmt::format(
        "setattr -mod -set keep_hierarchy 1 {0} $paramod*\\{0} $paramod\\{0}\\*\n", name);
  }
  return script + R"(proc
flatten
opt -fast
wreduce
opt_clean
alumacc
opt -fast
memory
opt -fast -full
techmap
opt -fast
tee -o registers.txt stat
dfflibmap -liberty cells.lib
abc -liberty cells.lib -constr drive.abc -script map.abc
splitnets
opt_clean -purge
tee -o area.txt stat -liberty cells.lib
write_verilog -noattr -noexpr netlist.v
)";
}

// Any period would do: the slack tells how much shorter it can be.
constexpr double kPeriodNs = 100;

std::string timing_script(const Design& design) {
  std::string script = fmt::format(R"(read_liberty cells.lib
set_cmd_units -time ns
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
                                   design.top, kPeriodNs);
  if (!design.units.empty()) {
    script +=
        "foreach pin [all_registers -data_pins] {\n"
        "  lappend ends([lindex [split [get_full_name $pin] /] 0]) $pin\n}\n";
  }
  for (const std::string& unit : design.units) {
    script += fmt::format("worst {0} -to $ends({0})\n", unit);
  }
  return script + fmt::format("worst {}\nexit\n", design.top);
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

void require_tools(const std::filesystem::path& liberty) {
  yosys().require();
  open_sta().require();
  if (liberty == kDefaultLiberty && !std::filesystem::exists(liberty)) {
    throw InputError(
        "the default cell library is missing; on Debian: apt-get install qflow-tech-osu018");
  }
  find_buffer_cell(liberty);
}

std::vector<Estimate> synthesize(const Design& design, const std::filesystem::path& liberty) {
  const io::ScratchFolder scratch;
  // Under a name of ours, so that no path of the user's is ever part of a script.
  std::filesystem::create_symlink(std::filesystem::absolute(liberty), scratch.path() / "cells.lib");
  scratch.write("ram_outline.sv", kRamOutline);
  scratch.write("map.abc", kAbcScript);
  // ABC buffers an input, which a register's output is too, only if it knows what drives it.
  scratch.write("drive.abc",
                fmt::format("set_driving_cell {}\nset_load 0.05\n", find_buffer_cell(liberty)));
  scratch.write("synth.ys", yosys_script(design, write_sources(design.folder, scratch)));
  scratch.write("timing.tcl", timing_script(design));
  (void)yosys().run({"-q", "synth.ys"}, scratch.path());
  const std::string timing =
      open_sta().run({"-no_init", "-no_splash", "timing.tcl"}, scratch.path());

  const CellReport areas(scratch.read("area.txt"));
  const CellReport registers(scratch.read("registers.txt"));
  const CellReport memories(scratch.read("memories.txt"));
  std::vector<std::string> names = design.units;
  names.push_back(design.top);
  std::vector<Estimate> estimates;
  estimates.reserve(names.size());
  for (const std::string& name : names) {
    estimates.push_back({name,
                         {areas.total(name).area, registers.total(name).flip_flops,
                          memories.total(name).memory_bits},
                         max_mhz(timing, name)});
  }
  return estimates;
}

}  // namespace cubesim::synth
