// Reads what Yosys's `stat -json` says of each module.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace cubesim::synth {

/// Yosys names a module with parameters $paramod...\name or $paramod\name\Parameter=value.
std::string plain_module_name(const std::string& full_name);

/// What one instance of a module holds, with all the modules in it.
struct Contents {
  std::map<std::string, double> cells;  ///< How many there are of each type.
  double memory_bits = 0;

  /// These two count Yosys's own cells, which a design has until it is mapped to a library.
  [[nodiscard]] double gates() const;
  [[nodiscard]] double flip_flops() const;
};

class CellReport {
 public:
  /// Throws RunError if it is not such a report.
  explicit CellReport(std::string_view json);

  /// A `ram` counts only with its bits. Throws RunError if the module is missing or has no cells.
  [[nodiscard]] Contents total(const std::string& module) const;

 private:
  void add(const std::string& full_name, double instances, Contents& sum) const;

  std::map<std::string, Contents> modules_;  ///< Here an instance of a module is one of the cells.
};

}  // namespace cubesim::synth
