// cubesim, with two Verilog tops that are built for speed alone. It cannot trace or check them.
#include <cstdio>
#include <exception>

#include "cli/command_line.hpp"
#include "cosim/catalogue.hpp"

namespace cubesim::cosim {
std::vector<BuiltModule>& fast_catalogue();
}  // namespace cubesim::cosim

extern "C" int sc_main(int argc, char* argv[]) {
  try {
    cubesim::cosim::catalogue() = cubesim::cosim::fast_catalogue();
    cubesim::cli::run_command_line(argc, argv);
    return 0;
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}

int main(int argc, char* argv[]) {
  return sc_main(argc, argv);
}
