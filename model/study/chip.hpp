// The chip that a run's settings describe, for its cost and for synthesis alike.
#pragma once

#include <array>
#include <glm/vec3.hpp>
#include <optional>
#include <string>

#include "cost/chip.hpp"
#include "study/settings.hpp"
#include "synth/design.hpp"

namespace cubesim::study {

/// These units get their widths from the chip, so none can be synthesized alone.
inline constexpr std::array kAroundCube3Core = {"host_port",      "pass_registers", "pass_control",
                                                "y_template",     "shear_template", "read_template",
                                                "shade_template", "ray_queue"};

/// `machine` is cube3, cube4 or voxelizer, and `size` is the volume's, if there is one. Without
/// `pipelines` it has the lanes that `synth` takes. Throws InputError if the volume does not fit.
cost::Chip chip_for(const std::string& machine, const Settings& settings,
                    std::optional<glm::ivec3> size);

/// The whole machine. It leaves out the fields that the Verilog has no parameter for.
synth::Design design_of(const cost::Chip& chip, const hdl::Sources& sources);

}  // namespace cubesim::study
