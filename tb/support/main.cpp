// Catch2's runner, with one more option: --waves DIR gives each testbench's waveform a file.
#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>

#include <cstdlib>

#include "support/isolated.hpp"

extern "C" int sc_main(int argc, char* argv[]) {
  // As in cli/conftest.py: all tests share the build's own cache of Verilated modules.
  setenv("CUBESIM_CACHE", CUBESIM_TEST_CACHE, 1);
  setenv("CUBESIM_CXXFLAGS", "-O1", 1);
  Catch::Session session;
  session.cli(session.cli() | Catch::clara::Opt(cubesim::tb::wave_folder(), "folder")["--waves"](
                                  "write each testbench's waveform to this folder"));
  return session.run(argc, argv);
}

int main(int argc, char* argv[]) {
  return sc_main(argc, argv);
}
