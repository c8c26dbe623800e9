// What the host writes into Cube-4's renderer, by the names of its Verilog inputs. Co-simulation
// and the exported testbench both take it from here.
#pragma once

#include <string>
#include <vector>

#include "cube4/renderer/pass.hpp"

namespace cubesim::cosim {

/// The input NAME_i, with element 0 in its lowest bits.
struct InputValue {
  std::string name;
  int bits;  ///< Of one element.
  std::vector<int> elements;
};
using InputValues = std::vector<InputValue>;

InputValues frame_registers(const cube4::renderer::Pass& pass);
InputValues job_registers(const cube4::renderer::Strip& section);
InputValues crossing_entry(const cube4::renderer::Pass& pass, int slice);
/// One for each entry of the shader's tables that the frame can reach.
std::vector<InputValues> table_writes(const cube4::renderer::Pass& pass);

/// The least value of the parameter Side for a volume. Throws InputError if there is none.
int renderer_side(int longest_side);

}  // namespace cubesim::cosim
