// The timing of a memory of p modules, each of which serves one access a cycle. It holds no data.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "memory/access_counts.hpp"
#include "memory/mapping.hpp"

namespace cubesim::memory {

/// A request: `count` voxels in a row, from `start` along `axis`.
struct Row {
  Address start;
  int axis;
  int count;
  int stride = 1;  ///< From one voxel to the next: 1, or the mapping's grain.
};

enum class Detail : std::uint8_t { kEachModule, kTotals };

class BankedMemory {
 public:
  BankedMemory(const std::string& mapping, MappingShape shape, Detail detail = Detail::kEachModule);

  // Each returns the cycles that the request takes: the accesses to its busiest module. If there
  // is an `enabled`, only the voxels with an entry other than 0 take part.
  int read(const Row& row, const std::int32_t* enabled = nullptr) {
    return access(row, enabled, 1, false);
  }
  int write(const Row& row, const std::int32_t* enabled = nullptr) {
    return access(row, enabled, 1, true);
  }
  /// What read() or write() would return. It counts nothing.
  int cycles_for(const Row& row) { return route_of(row).outcome.cycles; }
  /// The same request of several such memories at once.
  int read_side_by_side(const Row& row, int copies) { return access(row, nullptr, copies, false); }

  /// For Detail::kTotals: counts writes that are known to have no conflict.
  void count_writes(std::uint64_t requests, std::uint64_t voxels) {
    counts_.requests += requests;
    counts_.writes += voxels;
  }

  /// Any voxels at all, each moved by `offset`.
  int read_scattered(std::span<const Address> voxels, Address offset);

  /// The module of each voxel of the latest request. It needs Detail::kEachModule.
  std::span<const std::uint16_t> latest_modules() { return modules_of(*latest_); }

  [[nodiscard]] const Mapping& mapping() const { return *mapping_; }
  [[nodiscard]] std::uint64_t conflicts() const { return counts_.conflicts; }
  [[nodiscard]] AccessCounts counts() const;

 private:
  struct Outcome {
    int cycles = 0;
    int conflicts = 0;
  };
  /// Stands for all rows whose voxels lie in the same modules.
  struct Route {
    std::uint64_t key = 0;
    int first_module = 0;
    Outcome outcome;
    /// Whole requests that are not yet in the modules' counts.
    std::uint64_t reads = 0;
    std::uint64_t writes = 0;
    Row example{};
    std::vector<std::uint16_t> modules;  ///< Empty until somebody asks.
  };

  int access(const Row& row, const std::int32_t* enabled, std::uint64_t copies, bool write);
  void grow_routes();
  Route& route_of(const Row& row);
  std::span<const std::uint16_t> modules_of(Route& route) const;
  /// Also adds this many reads and writes to the counts of the modules that take part.
  Outcome arbitrate(std::span<const std::uint16_t> modules, const std::int32_t* enabled,
                    std::uint64_t reads, std::uint64_t writes,
                    std::vector<ModuleCounts>& counts) const;
  [[nodiscard]] std::vector<std::uint16_t> walk(const Row& row) const;

  std::unique_ptr<Mapping> mapping_;
  Detail detail_;
  AccessCounts counts_;
  mutable std::vector<int> queued_;  ///< For each module; all 0 between requests.
  /// Rows seen before. Arbitrating every row anew would cost more than rendering it.
  std::vector<Route> routes_;
  int route_bits_ = 0;
  int evictions_left_ = 0;  ///< Before the table grows.
  std::vector<std::uint16_t> scattered_;
  Route* latest_ = nullptr;
};

}  // namespace cubesim::memory
