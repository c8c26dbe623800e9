// Times a mapped design with OpenSTA.
#pragma once

#include <string_view>
#include <vector>

#include "io/tool.hpp"
#include "synth/cell_library.hpp"
#include "synth/design.hpp"

namespace cubesim::synth {

const io::Tool& open_sta();

/// In MHz, for each of the design's units, and last for the whole.
std::vector<double> highest_clocks(const Design& design, std::string_view blif,
                                   const CellLibrary& library);

}  // namespace cubesim::synth
