// The area, the energy and the highest clock of a timed run's machine.
#pragma once

#include <glm/vec3.hpp>
#include <optional>
#include <string>

#include "base/run_context.hpp"
#include "base/statistics.hpp"
#include "cost/estimate.hpp"
#include "scene/volume.hpp"
#include "study/settings.hpp"

namespace cubesim::study {

/// The units of the chip's Verilog, and last cost::kChannelsUnit.
std::vector<std::string> costed_units(const cost::Chip& chip);

/// What is known of a machine without a simulation.
struct ChipCost {
  double area_mm2;  ///< Logic and SRAM.
  double max_mhz;   ///< For clock.mhz.
  std::optional<double> bus_max_mhz;
  /// At the settings' clock, with nothing to do. No run of this machine takes less.
  double idle_watts;
  /// No frame of a parallel view takes less than this for each voxel, beyond `idle_watts`.
  double voxel_joules = 0;
};

class RunCost {
 public:
  /// `machine` is one of machine_names(). The settings must have their `pipelines`. Throws
  /// InputError if the coefficients cannot be read or the volume does not fit the chip.
  RunCost(const std::string& machine, const Settings& settings, std::optional<glm::ivec3> size);

  [[nodiscard]] ChipCost summary() const;
  /// Says if a clock is higher than the Verilog reaches.
  void warn_of_clocks(const RunContext& context) const;
  /// A renderer's energy depends on what it draws, and from where.
  void add_frame(const Scene& scene);
  /// Adds area, energy, power and clock to the counters of the run.
  void report(Statistics& stats) const;

 private:
  [[nodiscard]] double idle_logic_watts(const cost::UnitCost& unit) const;
  [[nodiscard]] const cost::UnitCost& slowest_unit() const;
  void report_area(Statistics& stats) const;
  void report_energy(Statistics& stats) const;
  [[nodiscard]] std::string omissions(const Statistics& stats) const;

  std::string machine_;
  const Settings& settings_;
  cost::ChipEstimate estimate_;
  std::vector<cost::Traffic> frames_;
};

inline ChipCost chip_cost(const std::string& machine, const Settings& settings, glm::ivec3 size) {
  return RunCost(machine, settings, size).summary();
}

/// What cost.activity and cost.visible come to for this volume, with the settings' transfer
/// function.
cost::Traffic measure_traffic(const Volume& volume, const Settings& settings);

}  // namespace cubesim::study
