// The cells that a design may be mapped to. Yosys 0.23 takes one plain Liberty file and uses all of
// it, so we join the user's files into one, without the cells that are to be left out.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/run_context.hpp"
#include "synth/cell_report.hpp"

namespace cubesim::synth {

/// The OSU 180 nm cells, from Debian 12's qflow-tech-osu018.
inline constexpr const char* kDefaultLiberty = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

struct CellLibrary {
  std::vector<std::string> files;  ///< As the user named them.
  std::vector<std::string> dont_use;
  std::vector<std::string> texts;  ///< Of each file, with only the cells that can be used.
  std::string joined;              ///< All of those as one library.
  std::string buffer;              ///< The first such cell.
  std::string buffer_input;
  std::string buffer_output;
  std::map<std::string, double> areas;  ///< Of each cell that states one.

  /// Throws RunError if one of the cells has no area.
  [[nodiscard]] double area_of(const Contents& contents) const;
};

/// Each file may be gzipped. `dont_use` has shell patterns for the names of cells. Throws
/// InputError, naming the file, if one cannot be read or the cells could not make a design.
CellLibrary read_library(const std::vector<std::string>& files,
                         const std::vector<std::string>& dont_use, const RunContext& context);

}  // namespace cubesim::synth
