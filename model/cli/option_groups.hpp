// Options that several commands have.
#pragma once

#include "cli/command_line.hpp"

namespace cubesim::cli {

void add_parameter_options(Command& command);
void add_output(Command& command);
void add_threads(Command& command);
void add_host_options(Command& command);
void add_result_options(Command& command);
void add_report_options(Command& command);
Argument add_no_report(Command& command);
void add_explain(Command& command);
void add_rtl_dir(Command& command);
void add_run_options(Command& command, const std::string& engines);
void add_scene_options(Command& command, const std::string& other_volumes = "");
void add_execution_options(Command& command);
void add_cell_options(Command& command, const std::string& library);

}  // namespace cubesim::cli
