#include "base/interrupt_hold.hpp"

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <utility>

namespace cubesim {
namespace {

using SteadyClock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kLookEvery(InterruptHold::kLookMilliseconds);
// `timeout` signals the process and then its group, and a closing terminal can signal twice too.
constexpr std::chrono::seconds kSameInterrupt(1);

std::atomic<int> holds;
std::atomic<int> noted_signal;
std::atomic<SteadyClock::time_point> noted_at;
std::atomic<bool> delivering;

}  // namespace

InterruptHold::InterruptHold() {
  ++holds;
}

InterruptHold::~InterruptHold() {
  --holds;
}

bool InterruptHold::pending() {
  return noted_signal != 0;
}

void InterruptHold::sleep(double seconds) {
  const auto end = SteadyClock::now() + std::chrono::duration<double>(seconds);
  while (!pending() && SteadyClock::now() < end) std::this_thread::sleep_for(kLookEvery);
}

void InterruptHold::deliver() {
  if (!pending()) return;
  delivering = true;
  // The main thread takes it, and so makes no new file while the handler removes the others.
  kill(getpid(), noted_signal);
  while (true) pause();
}

bool InterruptHold::absorbs(int signal) {
  // The interrupt may have ended the reader of our output as well.
  if (signal == SIGPIPE) return pending();
  if (delivering || holds == 0) return false;
  if (pending()) return SteadyClock::now() - noted_at.load() < kSameInterrupt;
  noted_at = SteadyClock::now();
  noted_signal = signal;
  return true;
}

void InterruptHold::forget_all() {
  holds = 0;
  noted_signal = 0;
}

InterruptRescue::InterruptRescue(std::function<void()> rescue)
    : watcher_([save = std::move(rescue), ended = ended_.get_future()] {
        while (!InterruptHold::pending() &&
               ended.wait_for(kLookEvery) == std::future_status::timeout) {
        }
        if (!InterruptHold::pending()) return;
        save();
        InterruptHold::deliver();
      }) {}

InterruptRescue::~InterruptRescue() {
  hold_.reset();  // First, so that no interrupt is noted after the watcher's last look.
  ended_.set_value();
  watcher_.join();
}

}  // namespace cubesim
