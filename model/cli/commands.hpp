// The commands. Each prints its result, or throws InputError or RunError.
#pragma once

#include "cli/options.hpp"

namespace cubesim::cli {

void render_command(const Options& options);
void voxelize_command(const Options& options);
void compare_command(const Options& options);
void synth_command(const Options& options);
void info_command(const Options& options);
void params_command(const Options& options);

}  // namespace cubesim::cli
