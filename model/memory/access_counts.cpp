#include "memory/access_counts.hpp"

namespace cubesim::memory {

void AccessCounts::report(const std::string& prefix, const std::string& what,
                          Statistics& stats) const {
  stats.add(prefix + ".requests", requests, "",
            "Rows of up to `pipelines` voxels asked of " + what + ".");
  stats.add(prefix + ".reads", reads, "voxels", "Voxels read from " + what + ".");
  stats.add(prefix + ".writes", writes, "voxels", "Voxels written to " + what + ".");
  stats.add(prefix + ".conflicts", conflicts, "voxels",
            "Accesses that waited because another in the same request needed their module.");
}

void AccessCounts::report_in_full(int voxel_bytes, std::optional<double> module_peak,
                                  Statistics& stats) const {
  report("memory", "the voxel memory", stats);
  const double bytes_a_second = voxel_bytes / stats.number("seconds");
  const double peak = module_peak.value_or(stats.number("cycles") * bytes_a_second);
  stats.add("memory.bytes_per_second", static_cast<double>(reads + writes) * bytes_a_second, "B/s",
            "Bandwidth of the voxels read and written.");
  stats.add("memory.peak_bytes_per_second", peak * static_cast<double>(modules.size()), "B/s",
            "Bandwidth with every module's data pins in use all the time.");

  std::vector<double> bandwidths;
  bandwidths.reserve(modules.size());
  for (const ModuleCounts& module : modules) {
    bandwidths.push_back(static_cast<double>(module.reads + module.writes) * bytes_a_second);
  }
  stats.add("memory.modules.reads", column_of(modules, &ModuleCounts::reads), "voxels",
            "Voxels read from each module.");
  stats.add("memory.modules.writes", column_of(modules, &ModuleCounts::writes), "voxels",
            "Voxels written to each module.");
  stats.add("memory.modules.conflicts", column_of(modules, &ModuleCounts::conflicts), "voxels",
            "Conflicts at each module.");
  stats.add("memory.modules.bytes_per_second", bandwidths, "B/s", "Each module's bandwidth.");
  stats.add("memory.modules.peak_bytes_per_second", std::vector(modules.size(), peak), "B/s",
            "Each module's peak.");
}

}  // namespace cubesim::memory
