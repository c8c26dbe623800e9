#include "synth/tool.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"

namespace cubesim::synth {
namespace {

constexpr std::size_t kMostOutput = std::size_t{1} << 30;

}  // namespace

void Tool::require() const {
  const char* path = std::getenv("PATH");
  for (const std::string& folder : split(path != nullptr ? path : "", ":")) {
    if (access((std::filesystem::path(folder) / program).c_str(), X_OK) == 0) return;
  }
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
  const std::filesystem::path log = folder / (program + ".log");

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

ScratchFolder::ScratchFolder() {
  std::string name = (std::filesystem::temp_directory_path() / "cubesim-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) {
    throw RunError("{}: cannot make the folder: {}", name, std::strerror(errno));
  }
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

void ScratchFolder::write(const std::string& name, const std::string& text) const {
  PendingFile file(path_ / name);
  file.write(text);
  file.commit();
}

std::string ScratchFolder::read(const std::string& name) const {
  return io::read_start(path_ / name, kMostOutput);
}

}  // namespace cubesim::synth
