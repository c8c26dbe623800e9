// Runs recorded traffic through a netlist, and adds up the energy of every net that switches. Gates
// have no delay here, so a net switches at most once a cycle and glitches are left out.
//
// Verilator would need hours to compile a million cells, and Icarus as long to run them. This
// simulator needs no compiler, and runs 16 traces at once, one in each bit of a word.
#pragma once

#include <span>
#include <vector>

#include "hdl/port_trace.hpp"
#include "synth/gates/circuit.hpp"

namespace cubesim::synth {

inline constexpr std::size_t kTracesAtOnce = 16;

/// Of one unit, over the counted edges of one trace.
struct Switching {
  double joules = 0;  ///< Without the clock pins and the leakage.
  double memory_reads = 0;
  double memory_writes = 0;
};

/// For each trace, each unit's. Throws RunError if an output is not as it was recorded.
std::vector<std::vector<Switching>> simulate_gates(const Circuit& circuit,
                                                   std::span<const hdl::PortTrace> traces);

}  // namespace cubesim::synth
