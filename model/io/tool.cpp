#include "io/tool.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <thread>

#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"

namespace cubesim::io {
namespace {

constexpr std::size_t kMostOutput = std::size_t{1} << 30;

std::string make_scratch_folder() {
  std::error_code error;
  std::string name = (std::filesystem::current_path(error) /
                      std::filesystem::temp_directory_path(error) / "cubesim-XXXXXX")
                         .string();
  if (error) throw RunError("TMPDIR: there is no folder for temporary files: {}", error.message());
  if (mkdtemp(name.data()) == nullptr)
    throw RunError("{}: cannot make the folder: {}", name, std::strerror(errno));
  return name;
}

std::vector<char*> environment_for(const Tool::Control& control) {
  std::vector<char*> kept;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (!control.hides || !control.hides(text.substr(0, text.find('=')))) kept.push_back(*entry);
  }
  kept.push_back(nullptr);
  return kept;
}

/// As waitpid().
pid_t wait_for(pid_t child, int& status, const Tool::Control& control) {
  while (control.stops) {
    if (const pid_t ended = waitpid(child, &status, WNOHANG)) return ended;
    if (control.stops()) {
      kill(child, SIGKILL);
      break;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return waitpid(child, &status, 0);
}

}  // namespace

bool Tool::exists() const {
  const char* path = std::getenv("PATH");
  return std::ranges::any_of(
      split(path != nullptr ? path : "", ":"), [&](const std::string& folder) {
        return access((std::filesystem::path(folder) / program).c_str(), X_OK) == 0;
      });
}

void Tool::require() const {
  if (!exists())
    throw InputError("the program {} is missing; on Debian: apt-get install {}", program, package);
}

std::string Tool::run(const std::vector<std::string>& arguments,
                      const std::filesystem::path& folder) const {
  Outcome outcome = attempt(arguments, folder, {});
  if (!outcome.succeeded) throw RunError("{} failed: {}", program, outcome.ending());
  return std::move(outcome.printed);
}

std::string Tool::Outcome::ending() const {
  constexpr std::size_t kShown = 600;
  return std::string(trim(printed.substr(printed.size() - std::min(printed.size(), kShown))));
}

Tool::Outcome Tool::attempt(const std::vector<std::string>& arguments,
                            const std::filesystem::path& folder, const Control& control) const {
  const std::vector<char*> environment = environment_for(control);
  std::vector<char*> words = {const_cast<char*>(program.c_str())};
  words.reserve(arguments.size() + 2);
  for (const std::string& argument : arguments) {
    words.push_back(const_cast<char*>(argument.c_str()));
  }
  words.push_back(nullptr);
  const std::filesystem::path log =
      folder / (std::filesystem::path(program).filename().string() + ".log");

  const pid_t child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    const int output = open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666);
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    if (chdir(folder.c_str()) == 0) execvpe(words.front(), words.data(), environment.data());
    _exit(EXIT_FAILURE);
  }
  int status = 0;
  if (child < 0 || wait_for(child, status, control) < 0) {
    throw RunError("cannot run {}: {}", program, std::strerror(errno));
  }
  return {status == 0, io::read_start(log, kMostOutput)};
}

ScratchFolder::ScratchFolder() : folder_(make_scratch_folder()) {}

void ScratchFolder::write(const std::string& name, const std::string& text) const {
  write_whole_file(path() / name, text);
}

std::string ScratchFolder::read(const std::string& name) const {
  return io::read_start(path() / name, kMostOutput);
}

}  // namespace cubesim::io
