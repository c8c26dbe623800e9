// A mapped design as one flat list of cells and memories, from the BLIF that Yosys writes.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "synth/design.hpp"
#include "synth/gates/cell_models.hpp"

namespace cubesim::synth {

struct Netlist {
  using Net = std::uint32_t;
  static constexpr Net kLow = 0;
  static constexpr Net kHigh = 1;
  static constexpr Net kOpen = 2;  ///< On every pin that has no connection.

  /// Each port's nets, from its lowest bit.
  using Ports = std::map<std::string, std::vector<Net>>;

  struct Cell {
    const CellModel* model;
    std::uint32_t first_pin;  ///< In `pins`, where its nets are in the model's order.
    int unit;
  };
  /// An instance of rtl/common/ram.sv.
  struct Memory {
    Ports ports;
    int unit;
  };

  /// `unit` is a place in `units`, or their number for what lies between them.
  /// Throws RunError if the text is not such a netlist, or has a cell that the library lacks.
  Netlist(std::string_view blif, const std::string& top, const std::vector<Part>& units,
          const CellModels& library);

  int unit_count;  ///< With the one for what lies between.
  Net net_count = kOpen + 1;
  Ports inputs;
  Ports outputs;
  std::vector<Cell> cells;
  std::vector<Net> pins;
  std::vector<Memory> memories;
};

}  // namespace cubesim::synth
