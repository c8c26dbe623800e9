// Area and speed of the Verilog, estimated before layout with Yosys and OpenSTA.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "synth/cell_report.hpp"
#include "synth/design.hpp"

namespace cubesim::synth {

/// The OSU 180 nm cells, from Debian's qflow-tech-osu018.
inline constexpr const char* kDefaultLiberty = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

struct Estimate {
  std::string name;
  Size size;
  /// For a unit in a machine, over the paths that end in it, wherever they start.
  double max_mhz;
};

/// Throws InputError if a tool or the library is missing, naming the package.
void require_tools(const std::filesystem::path& liberty);

/// The design's units, if it has any, and last the whole.
std::vector<Estimate> synthesize(const Design& design, const std::filesystem::path& liberty);

}  // namespace cubesim::synth
