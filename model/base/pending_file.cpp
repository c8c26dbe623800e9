#include "base/pending_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "base/error.hpp"

namespace cubesim {
namespace {

[[noreturn]] void refuse(const std::filesystem::path& path, const char* what, int cause) {
  const std::string message =
      fmt::format("{}: cannot {}: {}", path.string(), what, std::strerror(cause));
  if (cause == ENOSPC || cause == EDQUOT) throw RunError("{}", message);
  throw InputError("{}", message);
}

std::filesystem::path name_beside(const std::filesystem::path& destination) {
  const std::filesystem::path folder = destination.parent_path();
  std::error_code error;
  if (!folder.empty()) std::filesystem::create_directories(folder, error);
  if (error) refuse(folder, "make the folder", error.value());
  if (std::filesystem::is_directory(destination, error)) {
    throw InputError("{}: cannot write the file: it is a folder", destination.string());
  }
  return folder / fmt::format(".{}.{}.part", destination.filename().string(), getpid());
}

}  // namespace

PendingFile::PendingFile(std::filesystem::path destination)
    : destination_(std::move(destination)), temporary_(name_beside(destination_)) {
  descriptor_ = open(temporary().c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (descriptor_ < 0) refuse(destination_, "write the file", errno);
}

PendingFile::~PendingFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void PendingFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
}

void PendingFile::close() {
  if (descriptor_ >= 0 && ::close(std::exchange(descriptor_, -1)) != 0) fail();
}

void PendingFile::commit() {
  close();
  if (rename(temporary().c_str(), destination_.c_str()) != 0) fail();
}

void PendingFile::fail() const {
  throw RunError("{}: cannot write the file: {}", destination_.string(), std::strerror(errno));
}

}  // namespace cubesim
