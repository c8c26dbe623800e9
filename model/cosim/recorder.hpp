// Records the traffic on a Verilated top.
#pragma once

#include "hdl/design.hpp"
#include "hdl/port_trace.hpp"

namespace cubesim::cosim {

/// From now on this process runs `design` wherever a run needs a module of that name, and writes
/// its ports to `trace`. Its registers and memories start at 0, as a netlist's do.
void record_ports(const hdl::Design& design, hdl::PortTrace& trace);

}  // namespace cubesim::cosim
