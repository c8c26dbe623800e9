// A Boolean function as Liberty writes it, such as "!(A B) + C'".
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cubesim::synth {

/// In postfix order.
struct Expression {
  enum class Operation : std::uint8_t { kName, kNot, kAnd, kOr, kXor };
  struct Step {
    Operation operation;
    std::string name;  ///< Of a pin or of a flip-flop's state, or 0 or 1.
  };

  std::vector<Step> steps;
};

/// Throws InputError with the cause alone.
Expression parse_expression(std::string_view text);

}  // namespace cubesim::synth
