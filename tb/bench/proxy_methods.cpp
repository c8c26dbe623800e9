// Times one proxy method: proxy_methods 0|1|2. Prints the seconds for a slice, and the vertices of
// a thousand.
#include <fmt/format.h>

#include "gl/proxy_timing.hpp"

extern "C" int sc_main(int /*argc*/, char* argv[]) {
  const auto timing =
      cubesim::gl::time_proxy_method(static_cast<cubesim::gl::ProxyMethod>(argv[1][0] - '0'));
  fmt::print("{} {:.0f}\n", timing.seconds_a_slice, 1000 * timing.vertices_a_slice);
  return 0;
}

int main(int argc, char* argv[]) {
  return sc_main(argc, argv);
}
