// What can be synthesized: a machine's top, or one of its units, with the parameters of a run.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "io/tool.hpp"

namespace cubesim::synth {

struct Design {
  std::string top;
  std::string folder;  ///< Of rtl/, with the list of sources.
  int pipelines;
  std::map<std::string, int> parameters;
  /// For a machine: its units, each an instance with its module's name.
  std::vector<std::string> units;
  /// The modules that repeat for each pipeline.
  std::vector<std::string> lanes;
};

/// The files of rtl/, by their path there. The build puts them into the program.
const std::map<std::string, std::string>& embedded_sources();

/// Writes out the sources that a folder's files.f lists, and returns their names in that order.
std::vector<std::string> write_sources(const std::string& folder, const io::ScratchFolder& scratch);

}  // namespace cubesim::synth
