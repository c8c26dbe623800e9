#include "cosim/watchdog.hpp"

#include <sys/time.h>

#include <csignal>

#include "base/signal_exit.hpp"

namespace cubesim::cosim {
namespace {

/// Of the processor's time. The widest top takes milliseconds over a cycle.
constexpr timeval kLongestEvaluation = {.tv_sec = 1, .tv_usec = 0};

void on_watchdog_timer(int /*signal*/) {
  static std::atomic<unsigned> seen;
  const unsigned now = Watched::crossings();
  if (seen.exchange(now) != now || now % 2 == 0) return;
  fail_from_signal(
      "cubesim: the Verilog of --rtl-dir does not finish a cycle; look for a loop that never "
      "ends\n");
}

void on_crash(int /*signal*/) {
  fail_from_signal(
      "cubesim: the simulation crashed, most likely on a value out of range from the Verilog of "
      "--rtl-dir; --check names the first signal that differs from the model's\n");
}

}  // namespace

void start_watchdog() {
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGABRT}) std::signal(signal, on_crash);
  std::signal(SIGVTALRM, on_watchdog_timer);
  const itimerval timer = {kLongestEvaluation, kLongestEvaluation};
  setitimer(ITIMER_VIRTUAL, &timer, nullptr);
}

}  // namespace cubesim::cosim
