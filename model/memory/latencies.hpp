// A histogram of latencies, exact at any length.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "base/statistics.hpp"

namespace cubesim::memory {

class Latencies {
 public:
  void add(std::uint64_t latency) { ++(latency < kCommon ? common_[latency] : rare_[latency]); }
  void add(const Latencies& others);
  /// Under memory.latency. `span` says from when to when, in words.
  void report(const std::string& unit, const std::string& span, Statistics& stats) const;

 private:
  static constexpr std::uint64_t kCommon = 4096;

  std::vector<std::uint64_t> common_ = std::vector<std::uint64_t>(kCommon);
  std::map<std::uint64_t, std::uint64_t> rare_;
};

}  // namespace cubesim::memory
