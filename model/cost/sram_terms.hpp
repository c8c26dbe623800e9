// The form of the SRAM model, which its fit and its use share.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

namespace cubesim::cost {

/// The limits of one macro. A memory with fewer words is charged for that many, and one that is
/// wider or larger is made of several.
inline constexpr std::int64_t kLeastMacroWords = 16;
inline constexpr std::int64_t kWidestMacro = 128;
inline constexpr std::int64_t kLargestMacroBits = 1 << 20;

inline constexpr double kReferenceNodeNm = 90;

/// One of a macro's figures is a weighted sum of terms, times powers of the node and the supply.
struct SramFigure {
  struct Term {
    double power_of_bits;
    double power_of_width;
  };

  const char* name;  ///< Of its column in the table, and of its entry in a model's numbers.
  std::vector<Term> terms;
  double power_of_volts;
  double usual_power_of_node;  ///< For a table with only one node.

  [[nodiscard]] std::vector<double> terms_at(double bits, double width) const {
    std::vector<double> values;
    values.reserve(terms.size());
    for (const Term& term : terms)
      values.push_back(std::pow(bits, term.power_of_bits) * std::pow(width, term.power_of_width));
    return values;
  }

  [[nodiscard]] double scale(double node_nm, double power_of_node, double volts) const {
    return std::pow(node_nm / kReferenceNodeNm, power_of_node) * std::pow(volts, power_of_volts);
  }
};

/// Area, read energy, write energy and leakage. Cells grow with the bits, the periphery and a wire
/// across the array with their root, and the wiring of the ports with the square of the width. The
/// energies' other powers are empirical.
inline const std::vector<SramFigure>& sram_figures() {
  static const std::vector<SramFigure> all = {
      {"area_um2", {{1, 0}, {0.5, 0}, {0, 2}}, 0, 2},
      {"read_pj", {{1, 0}, {0.75, 0}, {0.5, 1}, {0.25, 1}, {0, 1}, {0, 2}}, 2, 1},
      {"write_pj", {{2.0 / 3, 0}, {0.5, 1}, {0.25, 1}, {0, 2}}, 2, 1},
      {"leakage_mw", {{1, 0}, {0.5, 0}}, 1, 0}};
  return all;
}

}  // namespace cubesim::cost
