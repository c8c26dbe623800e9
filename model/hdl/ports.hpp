// Holds the ports of a user's module to those of ours, which is what the simulator drives.
#pragma once

#include <string>
#include <vector>

namespace cubesim::hdl {

/// Takes the headers that Verilator writes for the two, and describes each port that is missing,
/// resized or turned round, and each further input. The user's may have further outputs.
std::vector<std::string> port_differences(const std::string& our_header,
                                          const std::string& users_header);

}  // namespace cubesim::hdl
