// Two sweeps in one folder would clear each other's points.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>

#include "base/error.hpp"

namespace cubesim::study {

/// Makes the folder. The lock goes with the process.
class FolderLock {
 public:
  explicit FolderLock(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) throw InputError("{}: cannot make the folder: {}", folder.string(), error.message());
    descriptor_ = open((folder / ".lock").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor_ < 0)
      throw InputError("{}: cannot write there: {}", folder.string(), std::strerror(errno));
    // Some network file systems have no locks, and the sweep then goes without.
    if (lockf(descriptor_, F_TLOCK, 0) == 0 || (errno != EACCES && errno != EAGAIN)) return;
    close(descriptor_);
    throw InputError("{}: another sweep is running in this folder", folder.string());
  }
  ~FolderLock() { close(descriptor_); }
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

 private:
  int descriptor_;
};

}  // namespace cubesim::study
