#include "study/export/testbench_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "base/text.hpp"
#include "hdl/sources.hpp"

namespace cubesim::study {
namespace {

// A simulator may end with status 0 before the verdict, so each target also looks for the PASS.
constexpr const char* kMakefileText =
    R"make({first_line} It needs make and one simulator, and no cubesim.
#
#   make icarus       runs the testbench under Icarus Verilog, and writes icarus.vcd
#   make verilator    runs it under Verilator 5, and writes verilator.vcd
#   make clean        removes what those made
#
# A run prints PASS if the design gives the model's output. If not, it prints FAIL, and make fails.
# Set these on the command line, as in `make icarus STALL=20`:

# How often each handshake is stalled, in percent, and the seed of those stalls.
STALL = {stall}
SEED = {seed}
# The levels of modules in the waveform, where 1 is the testbench alone. With 0 there is none.
DEPTH = 2
# The waveform's first cycle, and the most cycles that it has.
WAVE_FROM = 0
WAVE_CYCLES = 50000
# The C++ compiler's option under Verilator. -O0 builds sooner, and -O2 runs faster.
OPT = -O1

TOP = {top}
COMPILE = -DTESTBENCH=$(TOP) -Itb {includes} -f files.f
WAVE = +vcd=$@.vcd +depth=$(DEPTH) +wave_from=$(WAVE_FROM) +wave_cycles=$(WAVE_CYCLES)
RUN = +stall=$(STALL) +seed=$(SEED) $(if $(filter 0,$(DEPTH)),,$(WAVE))

SHELL = bash
.SHELLFLAGS = -o pipefail -c
.PHONY: icarus verilator clean

icarus:
	@mkdir -p build/$@ && rm -f $@.vcd
	iverilog -g2012 -c <(echo +timescale+1ns/1ns) -s $(TOP) -o build/$@/testbench $(COMPILE)
	vvp -N build/$@/testbench $(RUN) | tee build/$@/log
	@grep -q '^PASS' build/$@/log

# Verilator's own Makefile refuses a folder with a space in its path, unless CURDIR hides that.
verilator:
	@mkdir -p build/$@ && rm -f $@.vcd
	verilator --cc --exe --main --timing --assert -fno-reloop -Wno-fatal -Wno-lint -Wno-style \
	  --trace --trace-structs --trace-depth $(or $(filter-out 0,$(DEPTH)),1) \
	  --timescale 1ns/1ns --Mdir build/$@ --prefix testbench --top-module $(TOP) $(COMPILE)
	$(MAKE) -s -C build/$@ -f testbench.mk CURDIR=. OPT_FAST=$(OPT) OPT_GLOBAL=$(OPT) >/dev/null
	ulimit -c 0; build/$@/testbench $(RUN) +verilator+rand+reset+2 +verilator+seed+1 | tee build/$@/log
	@grep -q '^PASS' build/$@/log

clean:
	rm -rf build/icarus build/verilator icarus.vcd verilator.vcd
)make";

/// voxel_banks becomes VoxelBanks.
std::string in_camel_case(const std::string& name) {
  std::string joined;
  for (const std::string& word : split(name, "_"))
    joined += static_cast<char>(std::toupper(word.front())) + word.substr(1);
  return joined;
}

std::string parameters_header(const Testbench& bench) {
  std::string text = "// The machine and the scene that the images in data/ were made for.\n";
  for (const auto& [name, value] : bench.parameters)
    text += fmt::format("localparam int {} = {};\n", name, value);
  text += "\n// The length of each image.\n";
  for (const auto& [name, image] : bench.images)
    text += fmt::format("localparam int {}Words = {};\n", in_camel_case(name), image.words());
  return text;
}

}  // namespace

std::map<std::string, std::string> testbench_files(const Testbench& bench,
                                                   const Settings& settings) {
  constexpr long kMostStallPercent = 99;
  const hdl::Sources& design = settings.rtl_sources;
  std::map<std::string, std::string> files;
  std::string list;
  for (const hdl::SourceFile& file : design.listed(bench.folder)) {
    files[hdl::written_path(file)] = file.text;
    list += hdl::written_path(file) + "\n";
  }
  for (const hdl::SourceFile& file : design.included(bench.folder))
    files[hdl::written_path(file)] = file.text;
  // With its own list, the folder's rtl/ can be given to --rtl-dir.
  files["rtl/" + bench.folder + "/files.f"] = design.read(bench.folder + "/files.f");

  for (const std::string& name : {std::string("tb_harness.sv"), bench.top + "_tb.sv"}) {
    files["tb/" + name] = hdl::Sources().read("testbench/" + name);
    list += "tb/" + name + "\n";
  }
  files["tb/parameters.svh"] = parameters_header(bench);
  files["files.f"] = list;
  files["Makefile"] = fmt::format(
      kMakefileText, fmt::arg("first_line", kExportedMakefile), fmt::arg("top", bench.top + "_tb"),
      fmt::arg("stall",
               std::min(std::lround(100 * settings.sim.stall_probability), kMostStallPercent)),
      fmt::arg("seed", settings.sim.stall_seed),
      fmt::arg("includes", fmt::join(design.include_options(bench.folder), " ")));
  return files;
}

}  // namespace cubesim::study
