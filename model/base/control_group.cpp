#include "base/control_group.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "base/text.hpp"

namespace cubesim {
namespace {

constexpr double kNoLimit = std::numeric_limits<double>::infinity();

std::filesystem::path under_root(const std::string& path) {
  const char* root = std::getenv("CUBESIM_CGROUP_ROOT");
  return (root != nullptr ? root : "") + path;
}

bool lists(const std::string& names, const std::string& name) {
  return std::ranges::count(split(names, ","), name) > 0;
}

/// The folders where a controller's hierarchy is mounted, each with the group that it shows. A
/// container may see only its own branch. Version 2 has one hierarchy, whose controller is "".
std::map<std::string, std::string> mounts_of(const std::string& controller) {
  std::map<std::string, std::string> mounts = {{"/sys/fs/cgroup/" + controller, "/"}};
  std::ifstream table(under_root("/proc/self/mountinfo"));
  for (std::string line; std::getline(table, line);) {
    const std::vector<std::string> fields = split(line, " ");
    if (fields.size() < 10) continue;
    const std::string& type = fields[fields.size() - 3];
    if (controller.empty() ? type == "cgroup2"
                           : type == "cgroup" && lists(fields.back(), controller))
      mounts[fields[4]] = fields[3];
  }
  return mounts;
}

/// Those of this process's groups and of all above them.
std::set<std::filesystem::path> group_folders(const std::string& controller) {
  std::set<std::filesystem::path> folders;
  std::ifstream groups(under_root("/proc/self/cgroup"));
  for (std::string line; std::getline(groups, line);) {
    const std::vector<std::string> fields = split(line, ":");
    if (fields.size() < 3 || (!fields[1].empty() && !lists(fields[1], controller))) continue;
    const std::filesystem::path group = line.substr(fields[0].size() + fields[1].size() + 2);
    for (const auto& [mount, shown] : mounts_of(fields[1].empty() ? "" : controller)) {
      std::filesystem::path folder = under_root(mount);
      folders.insert(folder);
      for (const std::filesystem::path& name : group.lexically_relative(shown)) {
        if (name == "." || name == "..") break;
        folders.insert(folder /= name);
      }
    }
  }
  return folders;
}

double cores_in(const std::filesystem::path& folder) {
  double quota = number_in(folder / "cpu.cfs_quota_us", "", 0);
  double period = number_in(folder / "cpu.cfs_period_us", "", 0);
  if (period == 0) std::ifstream(folder / "cpu.max") >> quota >> period;  // "max" reads as 0.
  return quota > 0 && period > 0 ? quota / period : kNoLimit;
}

double memory_in(const std::filesystem::path& folder) {
  // The last is how version 1 tells of a limit above the branch that a container sees.
  return std::min({number_in(folder / "memory.max", "", kNoLimit),
                   number_in(folder / "memory.limit_in_bytes", "", kNoLimit),
                   number_in(folder / "memory.stat", "hierarchical_memory_limit", kNoLimit)});
}

double free_memory_in(const std::filesystem::path& folder) {
  const std::filesystem::path stat = folder / "memory.stat";
  double used =
      number_in(folder / "memory.current", "", number_in(folder / "memory.usage_in_bytes", "", 0));
  for (const std::string cache : {"active_file", "inactive_file", "slab_reclaimable"})
    used -= number_in(stat, "total_" + cache, number_in(stat, cache, 0));
  // Above memory.high, a group is not killed, but it is slowed to a crawl.
  const double limit = std::min(memory_in(folder), number_in(folder / "memory.high", "", kNoLimit));
  return std::max(limit - std::max(used, 0.0), 0.0);
}

double tightest(const std::string& controller, double (*limit_in)(const std::filesystem::path&)) {
  double limit = kNoLimit;
  for (const std::filesystem::path& folder : group_folders(controller))
    limit = std::min(limit, limit_in(folder));
  return limit;
}

}  // namespace

double control_group_cores() {
  return tightest("cpu", cores_in);
}

double control_group_memory() {
  return tightest("memory", memory_in);
}

double control_group_free_memory() {
  return tightest("memory", free_memory_in);
}

double number_in(const std::filesystem::path& path, std::string_view label, double otherwise) {
  std::ifstream file(path);
  std::string word;
  while (!label.empty() && file >> word && word != label) {
  }
  return file >> word ? parse_number<double>(word).value_or(otherwise) : otherwise;
}

}  // namespace cubesim
