// The Verilated modules that earlier runs have built, as FOLDER/modules/TOP-DESIGN/TOOLS.so, where
// DESIGN and TOOLS are fingerprints. A library appears whole or not at all, and of the processes
// that need the same one at once, one builds it and the others wait.
#pragma once

#include <filesystem>
#include <functional>

#include "hdl/design.hpp"

namespace cubesim::hdl {

/// The design's shared library: one that came with the program, one from the cache, or else a new
/// one. Throws InputError if a tool is missing, if CUBESIM_CACHE cannot be written, or as
/// Builder::verilate() does. `load` gets its path, which may be gone afterwards.
void with_library(const Design& design,
                  const std::function<void(const std::filesystem::path&)>& load);

/// The wall time that this process has spent in with_library().
double seconds_spent_building();

}  // namespace cubesim::hdl
