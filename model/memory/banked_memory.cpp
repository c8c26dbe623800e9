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

BankedMemory::BankedMemory(const std::string& mapping, MappingShape shape)
    : mapping_(make_mapping(mapping, shape)),
      queued_(shape.modules),
      known_(std::size_t{1} << kKnownBits) {}

int BankedMemory::access(const Row& row, std::uint64_t copies, std::uint64_t& counter) {
  const std::uint64_t key =
      (mapping_->pattern(row.start, row.axis) * 3 + row.axis) << 15 | row.count;
  Outcome& outcome = known_[key * 0x9e3779b97f4a7c15 >> (64 - kKnownBits)];
  if (outcome.key != key || outcome.cycles == 0) {
    outcome = arbitrate(row);
    outcome.key = key;
  }
  counts_.requests += copies;
  counter += copies * static_cast<std::uint64_t>(row.count);
  counts_.conflicts += copies * static_cast<std::uint64_t>(outcome.conflicts);
  return outcome.cycles;
}

BankedMemory::Outcome BankedMemory::arbitrate(const Row& row) {
  Address address = row.start;
  for (int lane = 0; lane < row.count; ++lane, ++address[row.axis]) {
    const int module = mapping_->module(address);
    if (queued_[module]++ == 0) used_.push_back(module);
  }
  Outcome outcome{.cycles = 1, .conflicts = row.count - static_cast<int>(used_.size())};
  for (const int module : used_) {
    outcome.cycles = std::max(outcome.cycles, std::exchange(queued_[module], 0));
  }
  used_.clear();
  return outcome;
}

}  // namespace cubesim::memory
