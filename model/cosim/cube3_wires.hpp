// Cube-3's items on the wires of its Verilog units.
#pragma once

#include "base/error.hpp"
#include "cosim/rtl_unit.hpp"
#include "cube3/datapath/items.hpp"
#include "cube3/host/pass.hpp"

namespace cubesim::cosim {

/// The pass that is running. The adapters of one unit share it.
struct CurrentPass {
  [[nodiscard]] const cube3::Pass& get() const {
    if (pass == nullptr) throw RunError("the Verilog sent a result before any pass had begun");
    return *pass;
  }

  const cube3::Pass* pass = nullptr;
};

/// In the order of the pipeline.
std::vector<UnitShape> cube3_shapes();

/// Gives the unit the input and the output of the model's unit of this name.
void add_cube3_input(RtlUnit& unit, const std::string& name);
void add_cube3_output(RtlUnit& unit, const std::string& name, const CurrentPass& current);

/// The top's ports to and from a memory controller.
void add_controller_ports(RtlUnit& top, const CurrentPass& current);

/// The three indices of a partial ray, on the inputs.
Writer<cube3::PartialRay> place_writer(const Verilog& verilog);

}  // namespace cubesim::cosim
