#include "study/settings.hpp"

namespace cubesim::study {

params::Table Settings::table() {
  params::Table table;
  table.add("arch", arch, {"cube3", "raycast"},
            "What renders. Raycast is the floating-point reference.");
  table.add("engine", engine, {"functional", "systemc"},
            "Functional gives the same output as systemc, on all cores, without the cycles.");
  sim.bind(table);
  memory.bind(table);
  cube3.bind(table);
  scene.bind(table);
  ray_caster.bind(table);
  input.bind(table);
  return table;
}

}  // namespace cubesim::study
