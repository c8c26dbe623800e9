// The commands. Each has a file, with its options and what it does.
#pragma once

#include <array>

#include "cli/command_line.hpp"

namespace cubesim::cli {

void declare_render(CommandLine& line);
void declare_voxelize(CommandLine& line);
void declare_compare(CommandLine& line);
void declare_sweep(CommandLine& line);
void declare_sweep_task(CommandLine& line);
void declare_explore(CommandLine& line);
void declare_report(CommandLine& line);
void declare_reproduce(CommandLine& line);
void declare_view(CommandLine& line);
void declare_serve(CommandLine& line);
void declare_export(CommandLine& line);
void declare_synth(CommandLine& line);
void declare_characterize(CommandLine& line);
void declare_replay(CommandLine& line);
void declare_info(CommandLine& line);
void declare_params(CommandLine& line);

/// In the order of the help.
inline constexpr std::array kCommands = {
    declare_render,       declare_voxelize, declare_compare, declare_sweep,
    declare_sweep_task,   declare_explore,  declare_report,  declare_reproduce,
    declare_view,         declare_serve,    declare_export,  declare_synth,
    declare_characterize, declare_replay,   declare_info,    declare_params};

/// For a command whose results are written already. Unless the report is `required`, what keeps it
/// from being made is only a warning.
void report_on_results(const Options& options, const RunContext& context, bool required = false);

}  // namespace cubesim::cli
