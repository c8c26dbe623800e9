#include "memory/latencies.hpp"

namespace cubesim::memory {

void Latencies::add(const Latencies& others) {
  for (std::uint64_t latency = 0; latency < kCommon; ++latency)
    common_[latency] += others.common_[latency];
  for (const auto& [latency, count] : others.rare_) rare_[latency] += count;
}

void Latencies::report(const std::string& unit, const std::string& span, Statistics& stats) const {
  std::map<std::uint64_t, std::uint64_t> all = rare_;
  for (std::uint64_t latency = 0; latency < kCommon; ++latency) {
    if (common_[latency] > 0) all[latency] = common_[latency];
  }
  std::uint64_t total = 0;
  double sum = 0;
  for (const auto& [latency, count] : all) {
    total += count;
    sum += static_cast<double>(latency) * static_cast<double>(count);
  }
  std::uint64_t percentile = 0;
  std::uint64_t below = 0;
  for (const auto& [latency, count] : all) {
    if (100 * below < 99 * total) percentile = latency;
    below += count;
  }
  stats.add("memory.latency.mean", total == 0 ? 0 : sum / static_cast<double>(total), unit, span);
  stats.add("memory.latency.p99", percentile, unit, "The latency that 99 in 100 do not exceed.");
  stats.add("memory.latency.max", all.empty() ? 0 : all.rbegin()->first, unit,
            "The greatest latency.");
}

}  // namespace cubesim::memory
