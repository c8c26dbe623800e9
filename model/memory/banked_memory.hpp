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
  /// If given, only the voxels with an entry other than 0 take part.
  const std::int32_t* enabled = nullptr;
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

  // Each returns the cycles that the request takes: the accesses to its busiest module.
  // `copies` memories side by side can take the same request at once.
  int read(const Row& row, int copies = 1) { return access(row, copies, counts_.reads); }
  int write(const Row& row) { return access(row, 1, counts_.writes); }

  [[nodiscard]] const Mapping& mapping() const { return *mapping_; }
  [[nodiscard]] const AccessCounts& counts() const { return counts_; }

 private:
  struct Outcome {
    std::uint64_t key = 0;
    int cycles = 0;
    int conflicts = 0;
  };

  int access(const Row& row, std::uint64_t copies, std::uint64_t& counter);
  Outcome arbitrate(const Row& row, const std::int32_t* enabled);

  std::unique_ptr<Mapping> mapping_;
  AccessCounts counts_;
  std::vector<int> queued_;  ///< For each module; all 0 between requests.
  std::vector<int> used_;
  /// Outcomes of rows seen before. Arbitrating every row anew would cost more than rendering it.
  std::vector<Outcome> known_;
};

}  // namespace cubesim::memory
