// The chip that a run's settings describe, for its cost and for synthesis alike.
#pragma once

#include <algorithm>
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

/// `machine` is one of machine_names(), and `size` is the volume's, if there is one. Without
/// `pipelines` it has the lanes that `synth` takes. Throws InputError if the volume does not fit.
cost::Chip chip_for(const std::string& machine, const Settings& settings,
                    std::optional<glm::ivec3> size);

/// The whole machine. It leaves out the fields that the Verilog has no parameter for.
synth::Design design_of(const cost::Chip& chip, const hdl::Sources& sources);

// For the files of machines/.

/// That of a chip that has neither a volume nor chip.side, unless it has too many lanes.
inline constexpr int kUsualChipSide = 256;

inline int longest_side(glm::ivec3 size) {
  return std::max({size.x, size.y, size.z});
}
int power_of_two_from(int least);
/// `usual` is for a chip that has neither a volume nor chip.side.
int side_of_chip(const Settings& settings, std::optional<glm::ivec3> size, int usual);
/// Units that have the names of their modules.
std::vector<synth::Part> units_named(std::initializer_list<const char*> names);

}  // namespace cubesim::study
