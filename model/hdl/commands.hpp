// Runs the commands of a build side by side. Verilator and the compiler start programs of their
// own, so each command gets a process group, which is killed whenever this process ends.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "io/tool.hpp"

namespace cubesim::hdl {

using Command = std::vector<std::string>;

/// Runs up to `jobs` at once in `folder`, and gives all that they printed. The first to fail stops
/// the others, and the outcome is then its own. `ended` is called as each one succeeds.
io::Tool::Outcome run_commands(
    const std::vector<Command>& commands, const std::filesystem::path& folder = ".", int jobs = 1,
    const std::function<void()>& ended = [] {});

/// The command with more words at its end.
Command operator+(Command command, const Command& more);

}  // namespace cubesim::hdl
