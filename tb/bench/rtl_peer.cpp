// cubesim, with its Verilog built for speed alone: no assertions, few readable signals, and this
// processor's instructions. It cannot trace or check.
#include <cstdio>
#include <exception>

#include "cli/command_line.hpp"
#include "hdl/design.hpp"
#include "io/input_file.hpp"

extern "C" int sc_main(int argc, char* argv[]) {
  try {
    cubesim::hdl::build_settings() = {
        .verilator_options = {"--x-initial", "fast"},
        .compiler_options = {"-O3", "-march=native"},
        .signals = cubesim::io::read_text(FAST_SIGNALS, cubesim::io::kMaxTextBytes)};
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
