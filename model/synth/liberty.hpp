// The syntax of a Liberty file. What a library's statements mean is left to the caller.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cubesim::synth {

/// `name : value;`, or `name (value);`, or the group `name (value) { members }`.
struct Statement {
  enum class Form : unsigned char { kSimple, kComplex, kGroup };

  std::string_view name;
  std::string_view value;  ///< As it is written, with any quotes.
  Form form = Form::kSimple;
  std::vector<Statement> members;

  /// The value without quotes or spaces.
  [[nodiscard]] std::string word() const;
  /// The first member of that name, or null.
  [[nodiscard]] const Statement* find(std::string_view member) const;
};

/// Gives the library group, which points into `text`. Throws InputError with the line and the
/// cause.
Statement parse_liberty(std::string_view text);

/// A unit such as 1ns, 100ps or "1,pf", in seconds, farads, volts or watts.
std::optional<double> parse_unit(std::string_view written);

}  // namespace cubesim::synth
