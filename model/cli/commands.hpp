// The commands. Each prints its result, or throws InputError or RunError.
#pragma once

#include "cli/options.hpp"

namespace cubesim::cli {

void render_command(const Options& options);
void voxelize_command(const Options& options);
void compare_command(const Options& options);
void sweep_command(const Options& options);
void sweep_task_command(const Options& options);
void explore_command(const Options& options);
void report_command(const Options& options);
void reproduce_command(const Options& options);
void replay_command(const Options& options);
void synth_command(const Options& options);
void characterize_command(const Options& options);
void export_command(const Options& options);
void view_command(const Options& options);
void serve_command(const Options& options);
void info_command(const Options& options);
void params_command(const Options& options);

/// For a command whose results are written already. Unless the report is `required`, what keeps it
/// from being made is only a warning.
void report_on_results(const Options& options, const RunContext& context, bool required = false);

}  // namespace cubesim::cli
