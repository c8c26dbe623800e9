// What stands in for the rest of the chip around one of Cube-3's units: the registers, the tables
// and the templates. Each serves whichever of the ports the unit has.
#pragma once

#include <vector>

#include "cosim/cube3_ports.hpp"
#include "cube3/host/chip_driver.hpp"

namespace cubesim::cosim {

using cube3::join_code;

/// Leaves the strobes low, ready for a reset.
void rest_cube3_inputs(Verilog& verilog);

/// Takes no simulated time. The pass starts with the unit's next cycle.
void load_pass(RtlUnit& unit, const cube3::Pass& pass, const cube3::MachineSettings& settings);

/// Hooks that answer the template ports. An address outside the templates, as an idle unit may
/// give, gets no answer.
std::vector<RtlUnit::Hook> template_servers(RtlUnit& unit, const CurrentPass& current);

}  // namespace cubesim::cosim
