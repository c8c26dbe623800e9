// The grammar of the command line.
#pragma once

#include "cli/options.hpp"

namespace cubesim::cli {

/// Runs the command that the arguments name, or prints the help that they ask for.
void run_command_line(int argc, char** argv);

/// The options of `render ...` or `voxelize ...`, which is not run.
Options parse_swept_command(const std::vector<std::string>& words, bool needs_input);

}  // namespace cubesim::cli
