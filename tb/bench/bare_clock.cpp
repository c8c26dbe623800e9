// Times an sc_clock with nothing on it. Prints the seconds and the cycles.
#include <chrono>
#include <cstdio>
#include <systemc>

extern "C" int sc_main(int /*argc*/, char* /*argv*/[]) {
  constexpr int kCycles = 5000000;
  const sc_core::sc_clock clock("clock", 10, sc_core::SC_NS);
  const auto start = std::chrono::steady_clock::now();
  sc_core::sc_start(clock.period() * kCycles);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  std::printf("%f %d\n", elapsed.count(), kCycles);
  return 0;
}
