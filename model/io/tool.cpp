#include "io/tool.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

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
    if (chdir(folder.c_str()) == 0) execvp(words.front(), words.data());
    _exit(EXIT_FAILURE);
  }
  int status = 0;
  if (child < 0 || waitpid(child, &status, 0) < 0) {
    throw RunError("cannot run {}: {}", program, std::strerror(errno));
  }
  std::string printed = io::read_start(log, kMostOutput);
  constexpr std::size_t kShown = 600;
  if (status != 0) {
    throw RunError("{} failed: {}", program,
                   trim(printed.substr(printed.size() - std::min(printed.size(), kShown))));
  }
  return printed;
}

ScratchFolder::ScratchFolder() : folder_(make_scratch_folder()) {}

void ScratchFolder::write(const std::string& name, const std::string& text) const {
  write_whole_file(path() / name, text);
}

std::string ScratchFolder::read(const std::string& name) const {
  return io::read_start(path() / name, kMostOutput);
}

}  // namespace cubesim::io
