// Puts other units, with the same ports, in the place of a model's.
#pragma once

#include <functional>
#include <memory>
#include <string>

namespace cubesim::sim {

class Unit;

/// A Socket is what a unit gets from its machine, and leaves with it.
template <class Socket>
struct Substitution {
  /// Gives the unit to use for a name, or null to keep the model's. If empty, all are the model's.
  std::function<std::unique_ptr<Unit>(const std::string&, Socket&)> make;
  /// Runs the model's own machine beside it, in lockstep.
  bool check = false;
};

}  // namespace cubesim::sim
