// Host threads.
#pragma once

#include <functional>

namespace cubesim {

/// The cores that this process may use.
int available_threads();

/// Calls `body` for 0 to count - 1, in any order, on up to `threads` threads.
void parallel_for(int threads, int count, const std::function<void(int)>& body);

}  // namespace cubesim
