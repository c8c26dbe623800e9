// The voxel memory's parameters.
#pragma once

#include <string>

#include "memory/mapping.hpp"
#include "params/table.hpp"

namespace cubesim::memory {

struct Settings {
  std::string mapping = "skewed";
  int block = 4;
  std::string timing = "ideal";

  void bind(params::Table& table) {
    table.add("memory.mapping", mapping, mapping_names(), "Which module holds a voxel.");
    table.add("memory.block", block, {1, 1024}, "voxels",
              "Edge of a block in the blocked mapping.");
    table.add("memory.timing", timing, {"ideal"}, "Ideal: each module serves one access a cycle.");
  }
};

}  // namespace cubesim::memory
