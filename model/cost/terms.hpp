// The quantities in which each unit's cost is linear. The fit finds a factor for each.
#pragma once

#include <array>
#include <map>
#include <string>

#include "base/statistics.hpp"
#include "cost/chip.hpp"
#include "cost/traffic.hpp"

namespace cubesim::cost {

/// It stands for all that lies between a top's units.
inline constexpr const char* kChannelsUnit = "channels";
/// The one unit that has a clock of its own.
inline constexpr const char* kBusUnit = "fast_bus";

/// What the model's statistics call a unit of the Verilog.
inline std::string model_name(const std::string& unit) {
  return unit == "box_sequencer" ? "sequencer" : unit;
}

/// By name. None is negative.
using Terms = std::map<std::string, double>;

/// For area, for the clock pins' energy and for leakage.
Terms size_terms(const Chip& chip, const std::string& unit);
/// For the longest path that ends in the unit.
Terms period_terms(const Chip& chip, const std::string& unit);
/// For the energy of a whole run. A counter that `run` lacks is taken as 0.
Terms switching_terms(const Chip& chip, const std::string& unit, const Statistics& run,
                      const Traffic& traffic);

// The dimensions that count a chip's lanes.
inline constexpr const char* kLanesDimension = "pipelines";
inline constexpr const char* kArbiterDimension = "pipelines with an arbiter";

/// The least and the greatest value of each size in the chip, to tell whether it was characterised.
std::map<std::string, std::array<double, 2>> dimensions(const Chip& chip);

}  // namespace cubesim::cost
