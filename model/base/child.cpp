#include "base/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <utility>

#include "base/error.hpp"
#include "base/interrupt.hpp"
#include "base/interrupt_hold.hpp"

namespace cubesim {
namespace {

enum Status : std::uint8_t { kDone, kFailedRun, kBadInput };

bool send(int pipe, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(pipe, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return true;
}

[[noreturn]] void run_and_exit(const std::function<Child::Parts()>& work, int pipe) {
  Status status = kFailedRun;
  Child::Parts parts;
  try {
    parts = work();
    status = kDone;
  } catch (const InputError& error) {
    parts = {error.what()};
    status = kBadInput;
  } catch (const std::bad_alloc&) {
    parts = {"out of memory"};
  } catch (const std::exception& error) {
    parts = {error.what()};
  }
  for (const std::string& part : parts) {
    const std::size_t size = part.size();
    if (!send(pipe, {reinterpret_cast<const char*>(&size), sizeof size}) || !send(pipe, part))
      _exit(kFailedRun);
  }
  _exit(status);
}

Child::Parts unpack(std::string_view bytes) {
  Child::Parts parts;
  for (std::size_t size = 0; bytes.size() >= sizeof size;
       bytes.remove_prefix(parts.back().size())) {
    std::memcpy(&size, bytes.data(), sizeof size);
    bytes.remove_prefix(sizeof size);
    parts.emplace_back(bytes.substr(0, size));
  }
  return parts;
}

}  // namespace

Child::Child(const std::function<Parts()>& work) {
  std::array<int, 2> ends{};
  const pid_t parent = getpid();
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw RunError("cannot start a process: {}", std::strerror(errno));
  // A signal must wait until the child has forgotten what its parent would do about it.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  pid_ = fork();
  const int cause = errno;
  if (pid_ == 0) {
    Leftover::forget_all();
    InterruptHold::forget_all();
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (pid_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != parent) _exit(kFailedRun);
    close(ends[0]);
    run_and_exit(work, ends[1]);
  }
  close(ends[1]);
  pipe_ = ends[0];
  if (pid_ > 0) return;
  close(pipe_);
  throw RunError("cannot start a process: {}", std::strerror(cause));
}

Child::~Child() {
  close(pipe_);
  if (pid_ <= 0) return;
  kill(pid_, SIGTERM);
  waitpid(pid_, nullptr, 0);
}

Child::Parts Child::result() {
  std::string bytes;
  std::array<char, 1 << 16> chunk{};
  while (const ssize_t count = read(pipe_, chunk.data(), chunk.size())) {
    if (count < 0 && errno != EINTR) break;
    if (count > 0) bytes.append(chunk.data(), static_cast<std::size_t>(count));
  }
  int status = 0;
  rusage usage{};
  wait4(std::exchange(pid_, -1), &status, 0, &usage);
  peak_bytes_ = 1024.0 * static_cast<double>(usage.ru_maxrss);
  if (WIFSIGNALED(status)) {
    throw RunError("its process ended on a signal: {}{}", strsignal(WTERMSIG(status)),
                   WTERMSIG(status) == SIGKILL ? ", perhaps for lack of memory" : "");
  }
  Parts parts = unpack(bytes);
  if (WEXITSTATUS(status) == kDone) return parts;
  if (parts.empty()) throw RunError("its process ended with status {}", WEXITSTATUS(status));
  if (WEXITSTATUS(status) == kBadInput) throw InputError("{}", parts.front());
  throw RunError("{}", parts.front());
}

int Child::wait_for_any(std::span<Child* const> children, int milliseconds) {
  std::vector<pollfd> pipes;
  for (const Child* child : children) pipes.push_back({child->pipe_, POLLIN, 0});
  if (poll(pipes.data(), pipes.size(), milliseconds) <= 0) return -1;
  return static_cast<int>(
      std::ranges::find_if(pipes, [](const pollfd& each) { return each.revents != 0; }) -
      pipes.begin());
}

}  // namespace cubesim
