// The summary's rows for --rtl-dir.
#pragma once

#include "base/statistics.hpp"

namespace cubesim::cli {

void print_users_verilog(const Statistics& stats);

}  // namespace cubesim::cli
