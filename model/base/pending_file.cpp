#include "base/pending_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>
#include <utility>

#include "base/error.hpp"

namespace cubesim {
namespace {

// A signal handler can take no lock, so this list only grows, and an entry is emptied in place.
struct Listed {
  std::atomic<const char*> name;
  Listed* next;
};
std::atomic<Listed*> pending_names;

std::atomic<const char*>* list_name(const char* name) {
  auto* entry = new Listed{name, pending_names.load()};
  while (!pending_names.compare_exchange_weak(entry->next, entry)) {
  }
  return &entry->name;
}

void remove_pending_and_die(int signal) {
  for (const Listed* entry = pending_names.load(); entry != nullptr; entry = entry->next) {
    if (const char* name = entry->name.load()) unlink(name);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

PendingFile::PendingFile(std::filesystem::path destination) : destination_(std::move(destination)) {
  const std::filesystem::path folder = destination_.parent_path();
  std::error_code error;
  if (!folder.empty()) std::filesystem::create_directories(folder, error);
  if (error) throw InputError("{}: cannot make the folder: {}", folder.string(), error.message());
  if (std::filesystem::is_directory(destination_, error)) {
    throw InputError("{}: cannot write the file: it is a folder", destination_.string());
  }
  temporary_ = folder / fmt::format(".{}.{}.part", destination_.filename().string(), getpid());
  descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (descriptor_ < 0) {
    throw InputError("{}: cannot write the file: {}", destination_.string(), std::strerror(errno));
  }
  listed_ = list_name(temporary_.c_str());
}

PendingFile::~PendingFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  unlink(temporary_.c_str());
  *listed_ = nullptr;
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
  if (rename(temporary_.c_str(), destination_.c_str()) != 0) fail();
}

void PendingFile::fail() const {
  throw RunError("{}: cannot write the file: {}", destination_.string(), std::strerror(errno));
}

void PendingFile::clean_up_on_interrupt() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    // Under nohup a hang-up is ignored, and must stay so.
    if (std::signal(signal, remove_pending_and_die) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit then shows as a failed write.
}

}  // namespace cubesim
