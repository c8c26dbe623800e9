#include "io/file_watch.hpp"

#include "base/error.hpp"

namespace cubesim::io {
namespace {

const FileWatch* watching = nullptr;

std::string state_of(const std::filesystem::path& path) {
  std::error_code gone;
  return fmt::format("{} {}", std::filesystem::file_size(path, gone),
                     std::filesystem::last_write_time(path, gone).time_since_epoch().count());
}

}  // namespace

FileWatch::FileWatch() {
  watching = this;
}

FileWatch::~FileWatch() {
  watching = nullptr;
}

void FileWatch::note(const std::filesystem::path& path) {
  if (watching != nullptr)
    watching->states_.emplace(std::filesystem::absolute(path), state_of(path));
}

std::vector<FileState> FileWatch::files() const {
  std::vector<FileState> files;
  files.reserve(states_.size());
  for (const auto& [path, state] : states_) files.push_back({path, state});
  return files;
}

void require_unchanged(const std::vector<FileState>& files) {
  for (const auto& [path, state] : files) {
    if (state_of(path) != state)
      throw RunError("{} has changed since the sweep began; run the sweep again", path.string());
  }
}

std::filesystem::path this_program() {
  return std::filesystem::read_symlink("/proc/self/exe");
}

}  // namespace cubesim::io
