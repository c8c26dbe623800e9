#include "base/memory_limit.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <string>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim {
namespace {

constexpr double kUnlimited = std::numeric_limits<double>::infinity();

/// The word after `label` in a file, or its first word, as a number.
double number_in(const std::filesystem::path& path, std::string_view label, double otherwise) {
  std::ifstream file(path);
  std::string word;
  while (!label.empty() && file >> word && word != label) {
  }
  return file >> word ? parse_number<double>(word).value_or(otherwise) : otherwise;
}

double control_group_limit() {
  double limit = kUnlimited;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::vector<std::string> fields = split(line, ":");
    if (fields.size() < 3 || (!fields[1].empty() && fields[1] != "memory")) continue;
    // A limit may be on any group above this one.
    for (std::filesystem::path group = fields[2];; group = group.parent_path()) {
      const std::filesystem::path folder = "/sys/fs/cgroup/" + fields[1] + group.string();
      limit = std::min(
          limit, number_in(folder / (fields[1].empty() ? "memory.max" : "memory.limit_in_bytes"),
                           "", kUnlimited));
      if (!group.has_relative_path()) break;
    }
  }
  return limit;
}

double computers_memory() {
  static const double bytes =
      std::min(control_group_limit(), static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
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
  return std::min(computers_memory(),
                  1024 * number_in("/proc/meminfo", "MemAvailable:", kUnlimited));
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
