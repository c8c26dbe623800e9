// Which parts of a machine run as Verilog.
#pragma once

#include <string>
#include <vector>

#include "hdl/sources.hpp"

namespace cubesim::cosim {

struct Choice {
  bool whole = false;              ///< --engine rtl
  std::vector<std::string> units;  ///< --rtl
  bool check = false;              ///< --check
  hdl::Sources sources{};          ///< --rtl-dir

  [[nodiscard]] bool any() const { return whole || !units.empty(); }
};

}  // namespace cubesim::cosim
