// What was asked of a memory, in total and of each module.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/statistics.hpp"

namespace cubesim::memory {

struct ModuleCounts {
  std::uint64_t reads = 0;
  std::uint64_t writes = 0;
  std::uint64_t conflicts = 0;
};

struct AccessCounts {
  std::uint64_t requests = 0;
  std::uint64_t reads = 0;
  std::uint64_t writes = 0;
  /// Accesses that waited because another in the same request needed their module.
  std::uint64_t conflicts = 0;
  std::vector<ModuleCounts> modules;

  /// `what` names the memory in the meanings.
  void report(const std::string& prefix, const std::string& what, Statistics& stats) const;
  /// Under `memory`, with bandwidths and each module's share. `stats` must have the run's cycles
  /// and seconds already. Without a peak, a module's is a voxel a cycle.
  void report_in_full(int voxel_bytes, std::optional<double> module_peak, Statistics& stats) const;
};

/// One field of each element, as a statistic's list.
template <class Counts, class Field>
std::vector<std::int64_t> column_of(const std::vector<Counts>& modules, Field Counts::*field) {
  std::vector<std::int64_t> column;
  column.reserve(modules.size());
  for (const Counts& module : modules) column.push_back(static_cast<std::int64_t>(module.*field));
  return column;
}

}  // namespace cubesim::memory
