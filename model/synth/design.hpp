// What can be synthesized: a machine's top, or one of its units, with the parameters of a run.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "hdl/sources.hpp"

namespace cubesim::synth {

/// A row of the results.
struct Part {
  std::string name;
  std::string module;
};

struct Design {
  Part top;
  hdl::Sources sources;
  std::string folder;  ///< Of rtl/, with the list of sources.
  int pipelines;
  std::map<std::string, int> parameters;
  /// For a machine: its units. It must have one instance of each.
  std::vector<Part> units;
  /// The modules that repeat for each pipeline.
  std::vector<std::string> lanes;
};

}  // namespace cubesim::synth
