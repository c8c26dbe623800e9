// What every timed machine takes, whatever its units are.
#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>
#include <optional>

#include "params/table.hpp"

namespace cubesim::sim {

using Cycle = std::uint64_t;
inline constexpr Cycle kNever = std::numeric_limits<Cycle>::max();
inline constexpr params::Range kMhzRange{0.01, 10000};

struct TraceSettings {
  std::filesystem::path file;  ///< .vcd or .fst; empty for no waveform.
  Cycle from = 0;
  Cycle to = kNever;  ///< The first cycle that is left out.
  int first_lane = 0;
  int lanes = 8;
  int max_megabytes = 1000;
};

struct Settings {
  std::optional<int> pipelines;
  double clock_mhz = 100;
  int channel_depth = 2;
  double stall_probability = 0;
  int stall_seed = 1;
  TraceSettings trace;

  void bind(params::Table& table);
};

}  // namespace cubesim::sim
