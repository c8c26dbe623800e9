// What every timed machine takes, whatever its units are.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <string>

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
  /// By channel_key(), and by a unit's name. One that is missing or empty has its default.
  std::map<std::string, std::optional<int>> depths{};
  std::map<std::string, std::optional<int>> latencies{};
  /// The simulation keeps a time of its own, apart from the kernel's, and moves only in
  /// Simulation::step(). That is how it runs inside somebody else's testbench.
  bool stepped = false;
  /// Runs many cycles in one activation while the kernel has nothing else due, and lets a machine
  /// skip repeats. No result changes, unless a unit uses signals or asks the kernel for the time.
  bool runs_ahead = false;
  /// In a stepped simulation, run() calls this before each cycle. A thread may wait in it.
  std::function<void()> before_cycle{};

  void bind(params::Table& table);
  /// Gives a channel and a unit a parameter of their own.
  void bind_depth(params::Table& table, const std::string& channel);
  void bind_latency(params::Table& table, const std::string& unit);

  [[nodiscard]] std::optional<int> own_depth(const std::string& channel) const;
  [[nodiscard]] std::optional<int> own_latency(const std::string& unit) const;
  /// Of a channel within one clock domain.
  [[nodiscard]] int depth_of(const std::string& channel) const {
    return own_depth(channel).value_or(channel_depth);
  }
};

/// A channel's name in parameters and statistics: "trilin" for the one from the port trilin.out,
/// and "setup_planes" for the one from setup.planes.
std::string channel_key(const std::string& port);

}  // namespace cubesim::sim
