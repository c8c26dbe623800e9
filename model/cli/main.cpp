// Turns what a command throws into a message and an exit status.
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <new>

#include "base/error.hpp"
#include "base/interrupt.hpp"
#include "cli/command_line.hpp"

namespace {

constexpr int kFailedRun = 1;
constexpr int kBadInput = 2;

int fail(int status, const char* message) {
  std::fprintf(stderr, "cubesim: %s\n", message);
  return status;
}

}  // namespace

// SystemC's library refers to sc_main. Our own main calls it directly, without the banner.
extern "C" int sc_main(int argc, char* argv[]) {
  try {
    cubesim::Leftover::clean_up_on_interrupt();
    cubesim::cli::run_command_line(argc, argv);
    if (std::fflush(stdout) != 0) {
      throw cubesim::RunError("standard output: {}", std::strerror(errno));
    }
    return 0;
  } catch (const cubesim::InputError& error) {
    return fail(kBadInput, error.what());
  } catch (const std::bad_alloc&) {
    return fail(kFailedRun, "out of memory");
  } catch (const std::exception& error) {
    return fail(kFailedRun, error.what());
  }
}

int main(int argc, char* argv[]) {
  return sc_main(argc, argv);
}
