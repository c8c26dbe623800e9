// How much memory this process can have.
#pragma once

namespace cubesim {

/// What the computer has to spare just now, within any limit on the process's control group.
double free_memory();

/// Throws InputError, naming `what`, if that many bytes are more than the computer has, or than a
/// limit on this process leaves.
void require_memory(double bytes, const char* what);

/// From now on, allocations fail once this process has grown by that many bytes.
void limit_growth(double bytes);

}  // namespace cubesim
