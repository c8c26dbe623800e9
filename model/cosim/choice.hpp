// Which parts of a machine run as Verilog.
#pragma once

#include <string>
#include <vector>

namespace cubesim::cosim {

struct Choice {
  bool whole = false;              ///< --engine rtl
  std::vector<std::string> units;  ///< --rtl
  bool check = false;              ///< --check

  [[nodiscard]] bool any() const { return whole || !units.empty(); }
};

}  // namespace cubesim::cosim
