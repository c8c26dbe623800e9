// What synthesis and gate-level simulation find at one design point. Each step's result is kept in
// a folder under a fingerprint of all that it depends on, so an interrupted command carries on.
#pragma once

#include <filesystem>

#include "study/characterize/trials.hpp"
#include "synth/cell_library.hpp"
#include "synth/gates/cell_models.hpp"

namespace cubesim::study {

struct Toolflow {
  hdl::Sources sources;
  synth::CellLibrary library;
  synth::CellModels cells;
  std::filesystem::path folder;
};

/// For each unit, and for `channels`: units.NAME.area_um2, .period_ns, .memory_bits, .clock_joules
/// and .leakage_watts. For each trial's number: trials.N.NAME.joules, .reads and .writes.
/// It forks, and simulates nothing in this process.
Statistics measure(const DesignPoint& point, const std::vector<Trial>& trials,
                   const Toolflow& flow);

}  // namespace cubesim::study
