#include "memory/banked_memory.hpp"

#include <algorithm>
#include <utility>

namespace cubesim::memory {
namespace {

constexpr int kKnownBits = 14;

}  // namespace

void AccessCounts::report(const std::string& prefix, const std::string& what,
                          Statistics& stats) const {
  stats.add(prefix + ".requests", requests, "",
            "Rows of up to `pipelines` voxels asked of " + what + ".");
  stats.add(prefix + ".reads", reads, "voxels", "Voxels read from " + what + ".");
  stats.add(prefix + ".writes", writes, "voxels", "Voxels written to " + what + ".");
  stats.add(prefix + ".conflicts", conflicts, "voxels",
            "Accesses that waited because another in the same request needed their module.");
}

void AccessCounts::report_with_bandwidth(const std::string& what, std::size_t voxel_bytes,
                                         Statistics& stats) const {
  report("memory", what, stats);
  const double bytes_a_second = static_cast<double>(voxel_bytes) / stats.number("seconds");
  stats.add("memory.bytes_per_second", static_cast<double>(reads + writes) * bytes_a_second, "B/s",
            "Bandwidth drawn from the modules.");
  stats.add("memory.peak_bytes_per_second",
            stats.number("cycles") * stats.number("pipelines") * bytes_a_second, "B/s",
            "Bandwidth with every module in use in every cycle.");
}

BankedMemory::BankedMemory(const std::string& mapping, MappingShape shape)
    : mapping_(make_mapping(mapping, shape)),
      queued_(shape.modules),
      known_(std::size_t{1} << kKnownBits) {}

int BankedMemory::access(const Row& row, const std::int32_t* enabled, std::uint64_t copies,
                         std::uint64_t& counter) {
  const std::uint64_t key =
      (mapping_->pattern(row.start, row.axis) * 3 + row.axis) << 15 | row.count;
  Outcome& outcome = known_[key * 0x9e3779b97f4a7c15 >> (64 - kKnownBits)];
  if (outcome.key != key || outcome.cycles == 0) {
    outcome = arbitrate(row, nullptr);
    outcome.key = key;
  }
  // Part of a row collides only if the whole row does.
  const bool partial = enabled != nullptr;
  const Outcome actual = partial && outcome.conflicts > 0 ? arbitrate(row, enabled) : outcome;
  counts_.requests += copies;
  counter += copies * static_cast<std::uint64_t>(
                          row.count - (partial ? std::count(enabled, enabled + row.count, 0) : 0));
  counts_.conflicts += copies * static_cast<std::uint64_t>(actual.conflicts);
  return actual.cycles;
}

BankedMemory::Outcome BankedMemory::arbitrate(const Row& row, const std::int32_t* enabled) {
  Outcome outcome{.cycles = 1};
  Address address = row.start;
  for (int lane = 0; lane < row.count; ++lane, ++address[row.axis]) {
    if (enabled != nullptr && enabled[lane] == 0) continue;
    const int module = mapping_->module(address);
    if (queued_[module]++ == 0) {
      used_.push_back(module);
    } else {
      ++outcome.conflicts;
    }
  }
  for (const int module : used_) {
    outcome.cycles = std::max(outcome.cycles, std::exchange(queued_[module], 0));
  }
  used_.clear();
  return outcome;
}

}  // namespace cubesim::memory
