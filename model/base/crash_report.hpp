// For a process that runs a user's own code, which can make it crash through no fault of ours.
#pragma once

namespace cubesim {

/// From now on a crash removes each Leftover, prints the line, and ends with status 1.
void report_crashes_as(const char* line);

}  // namespace cubesim
