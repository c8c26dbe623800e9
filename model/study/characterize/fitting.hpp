// Fits a machine's coefficients to its measurements.
#pragma once

#include "cost/coefficients.hpp"
#include "study/characterize/measurement.hpp"

namespace cubesim::study {

struct MeasuredPoint {
  /// With kChannelsUnit.
  [[nodiscard]] std::vector<std::string> units() const;
  [[nodiscard]] double of_unit(const std::string& unit, const char* figure) const;
  [[nodiscard]] double total(const char* figure) const;
  /// Of the pipelines' clock.
  [[nodiscard]] double max_mhz() const;
  /// At gate level, with the clock and the leakage over the time of `run`, which is that trial's.
  [[nodiscard]] double logic_joules(std::size_t trial, const Statistics& run) const;

  DesignPoint design;
  std::vector<Trial> trials;
  Statistics figures{};  ///< As measure() gives them.
};

/// From those of the points that are this machine's, and are not held out.
cost::MachineCoefficients fit_machine(const std::string& machine,
                                      const std::vector<MeasuredPoint>& points);

}  // namespace cubesim::study
