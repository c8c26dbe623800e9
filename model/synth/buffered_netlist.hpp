// The netlist that is timed. Each unit and each lane is mapped alone, so nothing has buffered a net
// that goes to many of them. Left so, a signal to every lane would slow the clock in proportion to
// the lanes, where any real flow gives it a tree of buffers.
#pragma once

#include <string>
#include <string_view>

#include "synth/cell_library.hpp"

namespace cubesim::synth {

/// Structural Verilog with those trees. Only modules and the clock ports keep their names.
std::string buffered_verilog(std::string_view blif, const CellLibrary& library);

}  // namespace cubesim::synth
