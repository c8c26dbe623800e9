#include "base/memory_limit.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "base/control_group.hpp"
#include "base/error.hpp"

namespace cubesim {
namespace {

constexpr double kUnlimited = std::numeric_limits<double>::infinity();

double computers_memory() {
  static const double bytes =
      std::min(control_group_memory(), static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
                                           static_cast<double>(sysconf(_SC_PAGESIZE)));
  return bytes;
}

double left_by_process_limits() {
  double left = kUnlimited;
  for (const auto& [resource, used] : {std::pair{RLIMIT_AS, "VmSize:"}, {RLIMIT_DATA, "VmData:"}}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      left = std::min(left, static_cast<double>(limit.rlim_cur) -
                                1024 * number_in("/proc/self/status", used, 0));
    }
  }
  return left;
}

}  // namespace

double free_memory() {
  return std::min({computers_memory(), control_group_free_memory(),
                   1024 * number_in("/proc/meminfo", "MemAvailable:", kUnlimited)});
}

void limit_growth(double bytes) {
  rlimit limit{};
  getrlimit(RLIMIT_AS, &limit);
  const double now = 1024 * number_in("/proc/self/status", "VmSize:", kUnlimited);
  if (now + bytes >= static_cast<double>(limit.rlim_cur)) return;
  limit.rlim_cur = static_cast<rlim_t>(now + bytes);
  setrlimit(RLIMIT_AS, &limit);
}

void require_memory(double bytes, const char* what) {
  const double left = left_by_process_limits();
  if (bytes <= std::min(left, computers_memory())) return;
  throw InputError("{} would take {:.3g} GB of memory, and {} {:.3g} GB", what, bytes / 1e9,
                   left < computers_memory() ? "this process's limit leaves" : "this computer has",
                   std::min(left, computers_memory()) / 1e9);
}

}  // namespace cubesim
