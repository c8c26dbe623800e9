// The host's side of Cube-3's Verilog: the registers and tables that it loads before a pass, and
// the templates that it holds. Each serves whichever of the ports a module has.
#pragma once

#include <vector>

#include "cosim/cube3_wires.hpp"
#include "cube3/engine.hpp"

namespace cubesim::cosim {

/// Throws InputError for a mapping that the Verilog lacks.
int mapping_code(const std::string& mapping);

/// The cone's code for a projection.
int join_code(Projection projection);

/// Leaves the strobes low, ready for a reset.
void rest_cube3_inputs(Verilog& verilog);

/// Takes no simulated time. The pass starts with the unit's next cycle.
void load_pass(RtlUnit& unit, const cube3::Pass& pass, const cube3::MachineSettings& settings);

/// Hooks that answer the template ports. An address outside the templates, as an idle unit may
/// give, gets no answer.
std::vector<RtlUnit::Hook> template_servers(RtlUnit& unit, const CurrentPass& current);

}  // namespace cubesim::cosim
