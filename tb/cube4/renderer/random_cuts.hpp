// Random cut planes for Cube-4's renderer.
#pragma once

#include <fmt/format.h>

#include <string>

#include "support/random.hpp"

namespace cubesim::tb {

inline std::string random_cuts(Random& random) {
  std::string planes;
  for (int left = random.pick({0, 1, 2, 6}); left > 0; --left) {
    planes +=
        fmt::format("[{},{},1,{}", random.real(-2, 2), random.real(-2, 2), random.real(0, 20));
    planes += random.chance(0.3) ? ",40]," : "],";
  }
  return fmt::format("cut.planes=[{}] {}", planes, random.pick({"", "cut.hither=-3 cut.width=1 "}));
}

}  // namespace cubesim::tb
