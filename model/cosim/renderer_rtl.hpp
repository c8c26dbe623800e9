// The Verilog of Cube-4's renderer, in the place of the model's units.
#pragma once

#include "cosim/choice.hpp"
#include "cube4/renderer/engine.hpp"

namespace cubesim::cosim {

/// Throws InputError for an unknown unit, or a parameter that the Verilog cannot honour.
cube4::renderer::Substitution renderer_substitution(
    const Choice& choice, const cube4::renderer::MachineSettings& settings,
    int gradient_levels = 1 << cube::kGradientIndexBits);

}  // namespace cubesim::cosim
