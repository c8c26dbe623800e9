// The fitted figures from which every run gets its area and energy, and the file that holds them.
#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>

#include "cost/sram.hpp"
#include "cost/terms.hpp"

namespace cubesim::cost {

/// Each figure is the sum of these factors times the terms of the same names.
struct UnitCoefficients {
  Terms area_um2;
  Terms clock_pj;  ///< In each cycle.
  Terms leakage_nw;
  Terms period_ns;
  Terms switching_pj;
};

struct MachineCoefficients {
  std::map<std::string, std::array<double, 2>> ranges;  ///< Of each of dimensions(), in the fit.
  std::map<std::string, UnitCoefficients> units;
};

struct Coefficients {
  [[nodiscard]] std::string to_json() const;

  std::string library;
  Technology technology;
  SramModel sram;
  std::map<std::string, MachineCoefficients> machines{};
};

/// Reads a file once in a process. An empty name gives those that come with the program. Throws
/// InputError with the cause alone.
const Coefficients& load_coefficients(const std::string& file);

}  // namespace cubesim::cost
