#include "base/parallel.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

namespace cubesim {

int available_threads() {
  return tbb::info::default_concurrency();
}

void parallel_for(int threads, int count, const std::function<void(int)>& body) {
  if (threads <= 1 || count <= 1) {
    for (int index = 0; index < count; ++index) body(index);
    return;
  }
  tbb::task_arena arena(std::min(threads, available_threads()));
  arena.execute([&] { tbb::parallel_for(0, count, body); });
}

}  // namespace cubesim
