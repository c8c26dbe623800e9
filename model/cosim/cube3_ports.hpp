// The ports of Cube-3's Verilog units, joined to the model's channels.
#pragma once

#include "cosim/rtl_unit.hpp"
#include "wires/cube3_wires.hpp"

namespace cubesim::cosim {

using wires::CurrentPass;

/// In the order of the pipeline.
std::vector<UnitShape> cube3_shapes();

/// Gives the unit the input and the output of the model's unit of this name.
void add_cube3_input(RtlUnit& unit, const std::string& name, const CurrentPass& current);
void add_cube3_output(RtlUnit& unit, const std::string& name, const CurrentPass& current,
                      const char* port = "out");

}  // namespace cubesim::cosim
