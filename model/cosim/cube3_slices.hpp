// The shader and the cone at a width that their Verilog was not built for. Their lanes are not
// independent, so the arithmetic runs in Verilog and the model keeps what ties the lanes together.
#pragma once

#include <memory>

#include "cosim/cube3_ports.hpp"
#include "cube3/machine.hpp"

namespace cubesim::cosim {

/// For slices of shader_lanes: the model's three planes give each its window.
void add_window_input(RtlUnit& unit, cube3::Socket& socket);

/// The model's timing, with every node of the tree worked out by cone_node.
std::unique_ptr<sim::Unit> make_cone_of_nodes(const BuiltModule& node, cube3::Socket& socket);

}  // namespace cubesim::cosim
