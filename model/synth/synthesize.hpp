// Size and speed of the Verilog, estimated before layout with Yosys and OpenSTA.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "synth/cell_library.hpp"
#include "synth/design.hpp"

namespace cubesim::synth {

/// The figures that only a cell library can give.
struct Mapped {
  double area;
  /// For a unit in a machine, over the paths that end in it, wherever they start.
  double max_mhz;
};

struct Estimate {
  std::string name;
  double gates;
  double flip_flops;
  double memory_bits;
  std::optional<Mapped> mapped;
};

/// Throws InputError if a tool is missing, naming the package.
void require_tools(bool has_library);

/// The design's units, if it has any, and last the whole. With a library, `blif` gets the netlist.
std::vector<Estimate> synthesize(const Design& design, const std::optional<CellLibrary>& library,
                                 std::string* blif = nullptr);

}  // namespace cubesim::synth
