// Reads what Yosys's `stat` says of each module.
#pragma once

#include <map>
#include <string>

namespace cubesim::synth {

struct Size {
  double area = 0;
  double flip_flops = 0;  ///< Counted only before they are mapped to a library.
  double memory_bits = 0;
};

class CellReport {
 public:
  explicit CellReport(const std::string& text);

  /// Of one instance of a module, with all that is in it. A `ram` counts only with its bits.
  [[nodiscard]] Size total(const std::string& module) const;

 private:
  struct Module {
    Size own;
    std::map<std::string, double> cells;
  };
  [[nodiscard]] Size total_of(const std::string& full_name) const;

  std::map<std::string, Module> modules_;
};

}  // namespace cubesim::synth
