// Turns what a command throws into a message and an exit status.
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <new>

#include "base/error.hpp"
#include "base/interrupt.hpp"
#include "base/interrupt_hold.hpp"
#include "cli/command_line.hpp"

namespace {

constexpr int kFailedRun = 1;
constexpr int kBadInput = 2;

int fail(int status, const char* message) {
  std::fflush(stdout);
  std::fprintf(stderr, "cubesim: %s\n", message);
  return status;
}

int run(int argc, char** argv) {
  try {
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

}  // namespace

// SystemC's library refers to sc_main. Our own main calls it directly, without the banner.
extern "C" int sc_main(int argc, char* argv[]) {
  cubesim::Leftover::clean_up_on_interrupt();
  const int status = run(argc, argv);
  cubesim::InterruptHold::deliver();
  return status;
}

int main(int argc, char* argv[]) {
  return sc_main(argc, argv);
}
