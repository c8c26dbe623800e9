// Which files were read, and whether they are still what they were.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace cubesim::io {

struct FileState {
  std::filesystem::path path;
  std::string state;  ///< Its size, and the time of its last change.
};

/// Notes each file that is opened while it lives.
class FileWatch {
 public:
  FileWatch();
  ~FileWatch();
  FileWatch(const FileWatch&) = delete;
  FileWatch& operator=(const FileWatch&) = delete;

  [[nodiscard]] std::vector<FileState> files() const;
  static void note(const std::filesystem::path& path);

 private:
  mutable std::map<std::filesystem::path, std::string> states_;
};

/// Throws RunError, naming the first that has changed.
void require_unchanged(const std::vector<FileState>& files);

/// The file of the running program.
std::filesystem::path this_program();

}  // namespace cubesim::io
