#include "hdl/commands.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <list>
#include <optional>
#include <thread>

#include "base/error.hpp"

namespace cubesim::hdl {
namespace {

constexpr int kCannotStart = 127;

/// Leads the command's process group, and kills it if `parent` ends. All signals are blocked.
[[noreturn]] void supervise(char* const* words, const char* folder, int output, pid_t parent) {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  if (getppid() != parent) _exit(kCannotStart);
  std::signal(SIGCHLD, SIG_DFL);
  const pid_t child = _Fork();
  sigset_t signals;
  sigemptyset(&signals);
  if (child == 0) {
    pthread_sigmask(SIG_SETMASK, &signals, nullptr);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    if (chdir(folder) == 0) execvp(words[0], words);
    _exit(kCannotStart);
  }
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGCHLD);
  int status = 0;
  while (child > 0 && waitpid(child, &status, WNOHANG) == 0) {
    if (sigwaitinfo(&signals, nullptr) == SIGTERM) kill(0, SIGKILL);
  }
  _exit(child > 0 && status == 0 ? EXIT_SUCCESS : EXIT_FAILURE);
}

class RunningCommand {
 public:
  RunningCommand(const Command& command, const std::filesystem::path& folder)
      : output_(memfd_create("output", MFD_CLOEXEC)) {
    std::vector<char*> words;
    for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
    words.push_back(nullptr);
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const pid_t parent = getpid();
    if (output_ >= 0) supervisor_ = fork();
    if (supervisor_ == 0) supervise(words.data(), folder.c_str(), output_, parent);
    const int cause = errno;
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    if (supervisor_ > 0) return;
    close(output_);
    throw RunError("cannot run {}: {}", command.front(), std::strerror(cause));
  }
  ~RunningCommand() {
    close(output_);
    if (supervisor_ <= 0) return;
    kill(supervisor_, SIGTERM);
    waitpid(supervisor_, nullptr, 0);
  }
  RunningCommand(const RunningCommand&) = delete;
  RunningCommand& operator=(const RunningCommand&) = delete;

  /// Empty while it runs.
  std::optional<io::Tool::Outcome> outcome() {
    int status = -1;
    if (waitpid(supervisor_, &status, WNOHANG) == 0) return std::nullopt;
    supervisor_ = -1;
    std::string printed(std::max<off_t>(lseek(output_, 0, SEEK_END), 0), '\0');
    printed.resize(std::max<ssize_t>(pread(output_, printed.data(), printed.size(), 0), 0));
    return io::Tool::Outcome{status == 0, std::move(printed)};
  }

 private:
  int output_;
  pid_t supervisor_ = -1;
};

}  // namespace

io::Tool::Outcome run_commands(const std::vector<Command>& commands,
                               const std::filesystem::path& folder, int jobs,
                               const std::function<void()>& ended) {
  std::string printed;
  std::list<RunningCommand> running;
  for (auto next = commands.begin(); next != commands.end() || !running.empty();) {
    while (next != commands.end() && std::ssize(running) < std::max(jobs, 1)) {
      running.emplace_back(*next++, folder);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(3));
    for (auto each = running.begin(); each != running.end();) {
      const std::optional<io::Tool::Outcome> outcome = each->outcome();
      each = outcome ? running.erase(each) : std::next(each);
      if (!outcome) continue;
      if (!outcome->succeeded) return *outcome;
      printed += outcome->printed;
      ended();
    }
  }
  return {true, printed};
}

Command operator+(Command command, const Command& more) {
  command.insert(command.end(), more.begin(), more.end());
  return command;
}

}  // namespace cubesim::hdl
