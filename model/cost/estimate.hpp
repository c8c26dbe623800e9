// A chip's area, clock and energy, from the coefficients.
#pragma once

#include <string>
#include <vector>

#include "cost/coefficients.hpp"
#include "cost/memories.hpp"

namespace cubesim::cost {

struct UnitCost {
  std::string name;
  double logic_mm2 = 0;
  double period_ns = 0;
  double clock_joules = 0;  ///< In each cycle.
  double logic_leakage_watts = 0;
  double sram_mm2 = 0;
  std::int64_t sram_bits = 0;
  double sram_leakage_watts = 0;
};

class ChipEstimate {
 public:
  /// `units` end with kChannelsUnit. Throws InputError, with the cause alone, if the coefficients
  /// do not cover them.
  ChipEstimate(Chip chip, const std::vector<std::string>& units, const Coefficients& coefficients);

  [[nodiscard]] const std::vector<UnitCost>& units() const { return units_; }
  // A unit's energy in a run, in its logic and in its SRAM, without the clock's and leakage.
  [[nodiscard]] double switching_joules(const std::string& unit, const Statistics& run,
                                        const Traffic& traffic) const;
  [[nodiscard]] double access_joules(const std::string& unit, const Statistics& run,
                                     const Traffic& traffic) const;
  /// In words, each way in which the chip lies outside what was characterised.
  [[nodiscard]] std::vector<std::string> extrapolations() const;
  /// Whether its lanes are one of those ways, so that its highest clock is extrapolated too.
  [[nodiscard]] bool lanes_extrapolated() const;

 private:
  Chip chip_;
  const MachineCoefficients& machine_;
  std::vector<std::pair<Memory, SramCost>> memories_;
  std::vector<UnitCost> units_;
};

}  // namespace cubesim::cost
