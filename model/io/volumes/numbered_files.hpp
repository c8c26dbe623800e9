// The files of a numbered series, in the order of their numbers.
#pragma once

#include <string>
#include <vector>

#include "base/run_context.hpp"

namespace cubesim::io {

/// One name that is no file, and has a %d, a %03d or a * in it, stands for the files with a number
/// there. Several names stay as they are, but for those that a shell has sorted with 10 before 2.
/// Throws InputError if a pattern has no files, or two with one number.
std::vector<std::string> numbered_files(const std::vector<std::string>& names,
                                        const RunContext& context);

}  // namespace cubesim::io
