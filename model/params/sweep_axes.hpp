// What a sweep varies, from the command line or from a TOML file.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cubesim::params {

inline constexpr std::size_t kMaxSweepPoints = 50000;

// The two keys that a sweep can vary though they are not parameters.
inline constexpr std::string_view kInputKey = "input";
inline constexpr std::string_view kPresetKey = "preset";

struct Axis {
  std::string key;
  std::vector<std::string> values;  ///< Each as --set takes it.
};

/// KEY=A,B,... where each is a value, FROM:TO, FROM:TO:STEP, or FROM:TO:xFACTOR. Ranges include
/// their ends. Commas within brackets belong to their value. An input or a preset is a name,
/// and never a range.
Axis parse_axis(std::string_view text);

/// One of sbatch's options that has a name of ours, on the command line and in [slurm].
struct SlurmKey {
  const char* name;
  const char* sbatch;
  const char* placeholder;
};
inline constexpr std::array<SlurmKey, 5> kSlurmKeys = {{{"partition", "--partition=", "NAME"},
                                                        {"account", "--account=", "NAME"},
                                                        {"qos", "--qos=", "NAME"},
                                                        {"time", "--time=", "LIMIT"},
                                                        {"memory", "--mem=", "SIZE"}}};
inline constexpr double kLongestSlurmWait = 1e6;  ///< In seconds.

struct SlurmOptions {
  std::vector<std::string> sbatch;  ///< Words for it, among them those that kSlurmKeys stand for.
  std::optional<double> latency_wait;
  std::optional<double> retry_time;
};

struct SweepFile {
  std::vector<Axis> axes;
  std::vector<std::string> command;
  SlurmOptions slurm;
};

/// Errors begin with `source` and the line.
SweepFile parse_sweep_file(std::string_view document, const std::string& source);

}  // namespace cubesim::params
