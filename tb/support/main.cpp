// Catch2's runner, with one more option: --waves DIR gives each testbench's waveform a file.
#define CATCH_CONFIG_RUNNER
#include <catch2/catch.hpp>

#include "support/isolated.hpp"

extern "C" int sc_main(int argc, char* argv[]) {
  Catch::Session session;
  session.cli(session.cli() | Catch::clara::Opt(cubesim::tb::wave_folder(), "folder")["--waves"](
                                  "write each testbench's waveform to this folder"));
  return session.run(argc, argv);
}

int main(int argc, char* argv[]) {
  return sc_main(argc, argv);
}
