// Cube-3's Verilog, in the place of the model's units.
#pragma once

#include "cosim/choice.hpp"
#include "cube3/engine.hpp"
#include "hdl/design.hpp"

namespace cubesim::cosim {

/// For a module with the shader's lanes. The default is left out, so that a user's Verilog need
/// not have the parameter.
void add_gradient_levels(int levels, hdl::Parameters& parameters);

/// Those of the smallest cube3_chip that fits. Throws InputError for settings that it cannot
/// honour.
hdl::Parameters cube3_chip_parameters(const cube3::MachineSettings& settings, int longest_side);

/// The default pipeline count: one for each voxel of a beam, if the chosen Verilog runs as
/// slices, or else that of cosim/build_options.hpp.
int cube3_pipelines(const Choice& choice, int longest_side);

/// Throws InputError for an unknown unit, or a parameter or a volume that the Verilog cannot
/// honour. The result refers to what `settings` refers to.
cube3::Substitution cube3_substitution(const Choice& choice, const cube3::MachineSettings& settings,
                                       int longest_side);

}  // namespace cubesim::cosim
