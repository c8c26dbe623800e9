// The grammar of the command line.
#pragma once

namespace cubesim::cli {

/// Runs the command that the arguments name, or prints the help that they ask for.
void run_command_line(int argc, char** argv);

}  // namespace cubesim::cli
