// Makes the coefficients for area and energy, and checks them where they were not fitted.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/run_context.hpp"
#include "hdl/sources.hpp"
#include "synth/cell_library.hpp"

namespace cubesim::study {

struct Characterization {
  std::string machine;  ///< Empty for all.
  hdl::Sources sources;
  synth::CellLibrary library;
  double node_nm;
  std::optional<std::string> sram_table;  ///< Without one, the SRAM's coefficients stay as shipped.
  bool validate;
  std::vector<std::string> scans;
  std::optional<double> max_pipelines;
};

/// How a run's estimate differs from the measurement, as a share of that, at one design point.
struct FitError {
  std::string design;
  bool held_out;
  double area;
  double clock;
  double mean_energy;   ///< Over the trials, without regard to sign.
  double worst_energy;  ///< With its sign.
  bool memory_bits_equal;
};

/// Writes coefficients.json and errors.csv, and keeps the measurements in work/.
std::vector<FitError> characterize(const Characterization& what,
                                   const std::filesystem::path& folder, const RunContext& context);

}  // namespace cubesim::study
