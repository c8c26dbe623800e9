// A way out for a signal handler, which cannot throw.
#pragma once

namespace cubesim {

/// Removes each Leftover, prints the line on standard error, and ends the process with status 1.
[[noreturn]] void fail_from_signal(const char* line);

}  // namespace cubesim
