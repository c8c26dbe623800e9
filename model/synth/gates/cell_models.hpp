// What a Liberty file says of each cell's logic and energy, in volts, farads, seconds and joules.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "synth/cell_library.hpp"
#include "synth/gates/expression.hpp"

namespace cubesim::synth {

/// A figure by the load on an output and the transition time of an input.
struct LookUp {
  /// Interpolates, and holds the values at the table's edges.
  [[nodiscard]] double at(double load, double transition) const;

  std::vector<double> loads{0};
  std::vector<double> transitions{0};
  std::vector<double> values;  ///< Transitions vary fastest.
};

struct PinModel {
  /// Within the cell, for one change of this pin: the mean over its edges, causes and conditions.
  [[nodiscard]] double joules(double load, double transition) const;
  /// Of an output, likewise a mean.
  [[nodiscard]] double transition(double load, double input_transition) const;

  std::string name;
  double farads = 0;
  std::optional<Expression> function;  ///< Of an output.
  std::vector<LookUp> energies;
  std::vector<LookUp> transitions;
};

struct FlipFlopModel {
  std::string state;
  std::string inverse_state;
  Expression next_state;
  Expression clock;
};

struct CellModel {
  /// Its place in `pins`, or -1.
  [[nodiscard]] int find_pin(std::string_view pin) const;

  std::string name;
  std::vector<PinModel> pins;
  std::optional<FlipFlopModel> flip_flop;
  double leakage_watts = 0;
};

struct CellModels {
  std::map<std::string, CellModel, std::less<>> cells;
  double volts = 0;
};

/// Throws InputError, naming the file, if it has no supply voltage or no internal power.
CellModels read_cell_models(const CellLibrary& library);

}  // namespace cubesim::synth
