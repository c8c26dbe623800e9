#include "synth/synthesize.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "io/tool.hpp"
#include "synth/cell_report.hpp"
#include "synth/timing.hpp"

namespace cubesim::synth {
namespace {

const io::Tool& yosys() {
  static const io::Tool tool{"yosys", "yosys"};
  return tool;
}

// A cell library has no memories. For timing, each is flip-flops on its ports.
constexpr const char* kRamOutline = R"(
module ram #(parameter int Width = 1, parameter int Depth = 2,
             parameter int AddressBits = $clog2(Depth)) (
    input logic clk_i, write, read, input logic [AddressBits-1:0] write_address, read_address,
    input logic [Width-1:0] write_data, output logic [Width-1:0] read_data);
  (* keep *) logic [2*AddressBits+1:0] sampled;
  always_ff @(posedge clk_i) {sampled, read_data} <= {write, read, write_address, read_address, write_data};
endmodule
)";

// Maps for speed, and buffers every net, inputs too, down to a fan-out of 8.
constexpr const char* kAbcScript =
    "strash\ndch\nmap -G 250\ntopo\nbuffer -p -N 8\nupsize\ndnsize\n";

std::string yosys_script(const Design& design, const std::vector<std::string>& sources) {
  std::string parameters;
  for (const auto& [name, value] : design.parameters) {
    parameters += fmt::format(" -set {} {}", name, value);
  }
  const std::string read = fmt::format(
      "read_verilog -sv -defer {} \"{}\"\n",
      fmt::join(design.sources.include_options(design.folder), " "), fmt::join(sources, "\" \""));
  // `hierarchy -chparam` would be shorter, but Yosys 0.23 can abort in it.
  const std::string& top = design.top.module;
  const std::string elaborate =
      (parameters.empty() ? "" : fmt::format("chparam{} $abstract\\{}\n", parameters, top)) +
      fmt::format("hierarchy -check -top {0}\nrename -top {0}\n", top);
  std::string script = read + elaborate + "tee -o memories.json stat -json\ndesign -reset\n";
  script += read + "read_verilog -sv -defer -overwrite ram_outline.sv\n" + elaborate;

  // Units stay whole so that they can be counted, and lanes so that each is mapped only once.
  std::vector<std::string> whole = design.lanes;
  whole.emplace_back("ram");
  for (const Part& unit : design.units) whole.push_back(unit.module);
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
tee -o gates.json stat -json
)";
}

// The report of Yosys 0.23 has no areas, so we add them up from its counts.
constexpr const char* kMappingScript = R"(dfflibmap -liberty cells.lib
abc -liberty cells.lib -constr drive.abc -script map.abc
splitnets
opt_clean -purge
tee -o cells.json stat -json
write_blif -conn -noalias netlist.blif
)";

CellReport read_report(const io::ScratchFolder& scratch, const std::string& name) {
  if (!exists(scratch.path() / name)) throw RunError("Yosys wrote no report of its cells");
  return CellReport(scratch.read(name));
}

}  // namespace

void require_tools(bool has_library) {
  yosys().require();
  if (has_library) open_sta().require();
}

std::vector<Estimate> synthesize(const Design& design, const std::optional<CellLibrary>& library,
                                 std::string* blif) {
  const io::ScratchFolder scratch;
  scratch.write("ram_outline.sv", kRamOutline);
  std::string script = yosys_script(design, design.sources.write(design.folder, scratch.path()));
  if (library) {
    script += kMappingScript;
    scratch.write("cells.lib", library->joined);
    scratch.write("map.abc", kAbcScript);
    // ABC buffers an input, which a register's output is too, only if it knows what drives it.
    scratch.write("drive.abc",
                  fmt::format("set_driving_cell {}\nset_load 0.05\n", library->buffer));
  }
  scratch.write("synth.ys", script);
  const io::Tool::Outcome outcome = yosys().attempt({"-q", "synth.ys"}, scratch.path(), {});
  if (!outcome.succeeded)
    throw RunError("yosys failed: {}", design.sources.with_users_names(outcome.ending()));

  std::vector<Part> parts = design.units;
  parts.push_back(design.top);
  const CellReport logic = read_report(scratch, "gates.json");
  const CellReport memories = read_report(scratch, "memories.json");
  std::vector<Estimate> estimates;
  estimates.reserve(parts.size());
  for (const auto& [name, module] : parts) {
    const Contents contents = logic.total(module);
    estimates.push_back({name, contents.gates(), contents.flip_flops(),
                         memories.total(module).memory_bits, std::nullopt});
  }
  if (!library) return estimates;
  const CellReport cells = read_report(scratch, "cells.json");
  std::vector<double> areas;
  areas.reserve(parts.size());
  for (const Part& part : parts) areas.push_back(library->area_of(cells.total(part.module)));
  std::string netlist = scratch.read("netlist.blif");
  const std::vector<double> clocks = highest_clocks(design, netlist, *library);
  for (std::size_t index = 0; index < parts.size(); ++index)
    estimates[index].mapped = {areas[index], clocks[index]};
  if (blif != nullptr) *blif = std::move(netlist);
  return estimates;
}

}  // namespace cubesim::synth
