#include "base/parallel.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cmath>

#include "base/control_group.hpp"

namespace cubesim {

int available_threads() {
  static const double quota = std::ceil(control_group_cores());
  return static_cast<int>(std::min<double>(tbb::info::default_concurrency(), quota));
}

void parallel_for(int threads, int count, const std::function<void(int)>& body) {
  if (threads <= 1 || count <= 1) {
    for (int index = 0; index < count; ++index) body(index);
    return;
  }
  tbb::task_arena arena(std::min(threads, tbb::info::default_concurrency()));
  arena.execute([&] { tbb::parallel_for(0, count, body); });
}

}  // namespace cubesim
