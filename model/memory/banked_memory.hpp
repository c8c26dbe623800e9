// The timing of a memory of p modules, each of which serves one access a cycle. It holds no data.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "base/statistics.hpp"
#include "memory/mapping.hpp"

namespace cubesim::memory {

/// A request: `count` voxels in a row, from `start` along `axis`.
struct Row {
  Address start;
  int axis;
  int count;
};

struct AccessCounts {
  std::uint64_t requests = 0;
  std::uint64_t reads = 0;
  std::uint64_t writes = 0;
  /// Accesses that waited because another in the same request needed their module.
  std::uint64_t conflicts = 0;

  /// `what` names the memory in the meanings.
  void report(const std::string& prefix, const std::string& what, Statistics& stats) const;
  /// Under `memory`. `stats` must have the run's cycles, seconds and pipelines already.
  void report_with_bandwidth(const std::string& what, std::size_t voxel_bytes,
                             Statistics& stats) const;
};

class BankedMemory {
 public:
  BankedMemory(const std::string& mapping, MappingShape shape);

  // Each returns the cycles that the request takes: the accesses to its busiest module. If there
  // is an `enabled`, only the voxels with an entry other than 0 take part.
  int read(const Row& row, const std::int32_t* enabled = nullptr) {
    return access(row, enabled, 1, counts_.reads);
  }
  int write(const Row& row, const std::int32_t* enabled = nullptr) {
    return access(row, enabled, 1, counts_.writes);
  }
  /// The same request of several such memories at once.
  int read_side_by_side(const Row& row, int copies) {
    return access(row, nullptr, copies, counts_.reads);
  }

  [[nodiscard]] const Mapping& mapping() const { return *mapping_; }
  [[nodiscard]] const AccessCounts& counts() const { return counts_; }

 private:
  struct Outcome {
    std::uint64_t key = 0;
    int cycles = 0;
    int conflicts = 0;
  };

  int access(const Row& row, const std::int32_t* enabled, std::uint64_t copies,
             std::uint64_t& counter);
  Outcome arbitrate(const Row& row, const std::int32_t* enabled);

  std::unique_ptr<Mapping> mapping_;
  AccessCounts counts_;
  std::vector<int> queued_;  ///< For each module; all 0 between requests.
  std::vector<int> used_;
  /// Outcomes of rows seen before. Arbitrating every row anew would cost more than rendering it.
  std::vector<Outcome> known_;
};

}  // namespace cubesim::memory
