// Records the traffic on a Verilated top.
#pragma once

#include "cosim/catalogue.hpp"
#include "hdl/port_trace.hpp"

namespace cubesim::cosim {

/// From now on this process runs `module` wherever a run needs one of that name, and writes
/// its ports to `trace`. Its registers and memories start at 0, as a netlist's do.
void record_ports(BuiltModule module, hdl::PortTrace& trace);

}  // namespace cubesim::cosim
