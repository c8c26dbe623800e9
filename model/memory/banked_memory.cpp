#include "memory/banked_memory.hpp"

#include <algorithm>

namespace cubesim::memory {
namespace {

// The table starts small: for a small volume, clearing a large one would take longer than the run.
constexpr int kFewestRouteBits = 7;
constexpr int kMostRouteBits = 14;

}  // namespace

BankedMemory::BankedMemory(const std::string& mapping, MappingShape shape, Detail detail)
    : mapping_(make_mapping(mapping, shape)), detail_(detail), queued_(shape.modules) {
  counts_.modules.resize(shape.modules);
}

void BankedMemory::grow_routes() {
  if (detail_ == Detail::kEachModule) counts_ = counts();
  route_bits_ = std::clamp(route_bits_ + 3, kFewestRouteBits, kMostRouteBits);
  routes_.assign(std::size_t{1} << route_bits_, {});
  evictions_left_ = 1 << route_bits_;
}

BankedMemory::Route& BankedMemory::route_of(const Row& row) {
  if (evictions_left_ == 0) [[unlikely]] {
    grow_routes();
  }
  const std::uint64_t kind =
      mapping_->pattern(row.start, row.axis) * 6 + (row.stride == 1 ? 0 : 3) + row.axis;
  const std::uint64_t key = kind << 15 | row.count;
  const bool by_module = detail_ == Detail::kEachModule;
  const int first_module = by_module ? mapping_->module(row.start) : 0;
  // The routes of one pattern are neighbours, so they never evict each other, and the host's cache
  // sees the next one coming.
  const std::uint64_t family = (by_module ? key : kind) * 0x9e3779b97f4a7c15 >> (64 - route_bits_);
  Route& route =
      routes_[(family + (by_module ? first_module : row.count)) & ((1 << route_bits_) - 1)];
  if (route.key != key || route.first_module != first_module || route.outcome.cycles == 0) {
    if (route.outcome.cycles > 0 && route_bits_ < kMostRouteBits) --evictions_left_;
    if (route.reads + route.writes > 0 && by_module) {
      arbitrate(modules_of(route), nullptr, route.reads, route.writes, counts_.modules);
    }
    route = {key, first_module, arbitrate(walk(row), nullptr, 0, 0, counts_.modules), 0, 0, row,
             {}};
  }
  return route;
}

int BankedMemory::access(const Row& row, const std::int32_t* enabled, std::uint64_t copies,
                         bool write) {
  Route& route = *(latest_ = &route_of(row));
  Outcome outcome = route.outcome;
  int voxels = row.count;
  if (enabled == nullptr) {
    (write ? route.writes : route.reads) += copies;
  } else {
    outcome = arbitrate(modules_of(route), enabled, write ? 0 : copies, write ? copies : 0,
                        counts_.modules);
    voxels -= static_cast<int>(std::count(enabled, enabled + row.count, 0));
  }
  counts_.requests += copies;
  (write ? counts_.writes : counts_.reads) += copies * static_cast<std::uint64_t>(voxels);
  counts_.conflicts += copies * static_cast<std::uint64_t>(outcome.conflicts);
  return outcome.cycles;
}

int BankedMemory::read_scattered(std::span<const Address> voxels, Address offset) {
  scattered_.clear();
  for (const Address& voxel : voxels)
    scattered_.push_back(static_cast<std::uint16_t>(mapping_->module(voxel + offset)));
  const Outcome outcome = arbitrate(scattered_, nullptr, 1, 0, counts_.modules);
  ++counts_.requests;
  counts_.reads += voxels.size();
  counts_.conflicts += static_cast<std::uint64_t>(outcome.conflicts);
  return outcome.cycles;
}

std::vector<std::uint16_t> BankedMemory::walk(const Row& row) const {
  std::vector<std::uint16_t> modules(row.count);
  Address address = row.start;
  for (std::uint16_t& module : modules) {
    module = static_cast<std::uint16_t>(mapping_->module(address));
    address[row.axis] += row.stride;
  }
  return modules;
}

std::span<const std::uint16_t> BankedMemory::modules_of(Route& route) const {
  if (route.modules.empty()) route.modules = walk(route.example);
  return route.modules;
}

BankedMemory::Outcome BankedMemory::arbitrate(std::span<const std::uint16_t> modules,
                                              const std::int32_t* enabled, std::uint64_t reads,
                                              std::uint64_t writes,
                                              std::vector<ModuleCounts>& counts) const {
  Outcome outcome{.cycles = 1};
  for (std::size_t lane = 0; lane < modules.size(); ++lane) {
    if (enabled != nullptr && enabled[lane] == 0) continue;
    ModuleCounts& module = counts[modules[lane]];
    module.reads += reads;
    module.writes += writes;
    if (const int place = ++queued_[modules[lane]]; place > 1) {
      module.conflicts += reads + writes;
      ++outcome.conflicts;
      outcome.cycles = std::max(outcome.cycles, place);
    }
  }
  for (const int module : modules) queued_[module] = 0;
  return outcome;
}

AccessCounts BankedMemory::counts() const {
  AccessCounts counts = counts_;
  if (detail_ == Detail::kTotals) {
    counts.modules.clear();
    return counts;
  }
  for (const Route& route : routes_) {
    if (route.reads + route.writes == 0) continue;
    arbitrate(walk(route.example), nullptr, route.reads, route.writes, counts.modules);
  }
  return counts;
}

}  // namespace cubesim::memory
