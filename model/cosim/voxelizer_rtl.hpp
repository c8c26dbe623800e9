// The voxelizer's Verilog, in the place of the model's units.
#pragma once

#include "cosim/choice.hpp"
#include "cube4/engine.hpp"

namespace cubesim::cosim {

/// Throws InputError for an unknown unit, or a parameter that the Verilog cannot honour.
/// The result refers to what `settings` refers to.
cube4::Substitution voxelizer_substitution(const Choice& choice,
                                           const cube4::MachineSettings& settings);

}  // namespace cubesim::cosim
