#include "base/interrupt.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <utility>

#include "base/interrupt_hold.hpp"
#include "base/signal_exit.hpp"

namespace cubesim {

// A signal handler can take no lock, so this list only grows, and an entry is emptied in place.
struct Leftover::Listed {
  std::atomic<const char*> name;
  Listed* next;
};

namespace {

std::atomic<Leftover::Listed*> leftovers;

void remove_leftovers() {
  for (const Leftover::Listed* entry = leftovers.load(); entry != nullptr; entry = entry->next) {
    const char* name = entry->name.load();
    if (name == nullptr || unlink(name) == 0 || errno != EISDIR) continue;
    // Walking a folder allocates, which a handler must not.
    const pid_t remover = _Fork();
    if (remover == 0) _exit(execl("/bin/rm", "rm", "-rf", "--", name, nullptr));
    if (remover > 0) waitpid(remover, nullptr, 0);
  }
}

void on_signal(int signal) {
  if (InterruptHold::absorbs(signal)) return;
  remove_leftovers();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void fail_from_signal(const char* line) {
  remove_leftovers();
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, line, std::strlen(line));
  _exit(EXIT_FAILURE);
}

Leftover::Leftover(std::filesystem::path path)
    : path_(std::move(path)), listed_(new Listed{path_.c_str(), leftovers.load()}) {
  while (!leftovers.compare_exchange_weak(listed_->next, listed_)) {
  }
}

Leftover::~Leftover() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
  listed_->name = nullptr;
}

void Leftover::forget_all() {
  leftovers = nullptr;
}

void Leftover::clean_up_on_interrupt() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    // Under nohup a hang-up is ignored, and must stay so.
    if (std::signal(signal, on_signal) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit then shows as a failed write.
}

}  // namespace cubesim
