#include "inventor/server.hpp"

#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <utility>

namespace cubesim::inventor {
namespace {

constexpr std::size_t kLongestLine = std::size_t{1} << 24;
constexpr std::size_t kLargestPicture = std::size_t{8192} * 8192 * 12;

/// Starts the program with the socket as its input and output. Returns 0 or an errno.
int spawn_on_socket(std::vector<std::string> words, int socket, pid_t& child) {
  std::vector<char*> argv;
  argv.reserve(words.size() + 1);
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, socket, STDOUT_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  const int error = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

/// Returns 0 at the end of the stream.
std::size_t receive_some(int socket, void* data, std::size_t size) {
  ssize_t count = 0;
  while ((count = recv(socket, data, size, 0)) < 0 && errno == EINTR) {
  }
  return std::max<ssize_t>(count, 0);
}

}  // namespace

Server::Server(std::string program, const std::vector<std::string>& files)
    : program_(std::move(program)) {
  std::vector<std::string> words{program_, "serve", "--"};
  words.insert(words.end(), files.begin(), files.end());
  // Unlike a pipe, a socket can be written with no risk of SIGPIPE.
  std::array<int, 2> ends{};
  int error = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0 ? 0 : errno;
  if (error == 0) {
    socket_ = ends[0];
    error = spawn_on_socket(std::move(words), ends[1], child_);
    close(ends[1]);
  }
  if (error != 0) {
    news_.failure = "cannot start " + program_ + ": " + std::strerror(error) +
                    ". Set CUBESIM to the path of the cubesim program.";
    return;
  }
  listener_ = std::thread(&Server::listen, this);
}

Server::~Server() {
  if (socket_ < 0) return;
  shutdown(socket_, SHUT_RDWR);  // The listener then ends the child.
  if (listener_.joinable()) listener_.join();
  close(socket_);
}

void Server::send(const nlohmann::json& request) {
  unsent_ += request.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
  flush();
}

void Server::flush() {
  if (unsent_.empty()) return;
  const ssize_t sent = ::send(socket_, unsent_.data(), unsent_.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
  if (sent > 0) unsent_.erase(0, sent);
}

bool Server::failed() {
  const std::scoped_lock lock(mutex_);
  return !news_.failure.empty();
}

Server::News Server::take() {
  flush();
  const std::scoped_lock lock(mutex_);
  return {std::exchange(news_.replies, {}), news_.failure};
}

void Server::wait() {
  std::unique_lock lock(mutex_);
  arrived_.wait_for(lock, std::chrono::milliseconds(unsent_.empty() ? 100 : 1),
                    [this] { return !news_.replies.empty() || !news_.failure.empty(); });
}

bool Server::read_replies() {
  std::string text;
  std::array<char, 4096> block{};
  for (;;) {
    std::size_t end = text.find('\n');
    while (end == std::string::npos) {
      if (text.size() > kLongestLine) return false;
      const std::size_t count = receive_some(socket_, block.data(), block.size());
      if (count == 0) return true;
      text.append(block.data(), count);
      end = text.find('\n', text.size() - count);
    }
    Reply reply{nlohmann::json::parse(text.substr(0, end), nullptr, false), {}};
    text.erase(0, end + 1);
    if (!reply.head.is_object() || !reply.head["id"].is_number_integer()) return false;
    const nlohmann::json size = reply.head.value("bytes", nlohmann::json(0U));
    if (!size.is_number_unsigned() || size.get<std::size_t>() > kLargestPicture) return false;

    reply.bytes.resize(size.get<std::size_t>());
    std::size_t have = std::min(text.size(), reply.bytes.size());
    std::copy_n(text.begin(), have, reply.bytes.begin());
    text.erase(0, have);
    while (have < reply.bytes.size()) {
      const std::size_t count =
          receive_some(socket_, reply.bytes.data() + have, reply.bytes.size() - have);
      if (count == 0) return true;
      have += count;
    }
    const std::scoped_lock lock(mutex_);
    news_.replies.push_back(std::move(reply));
    arrived_.notify_all();
  }
}

void Server::listen() {
  std::string failure;
  try {
    if (!read_replies()) failure = "gave a reply that this library cannot read";
  } catch (const std::bad_alloc&) {
    failure = "sent a picture for which there is no memory";
  }
  // The child holds nothing that needs saving, and one that has ended keeps its own status.
  kill(child_, SIGKILL);
  int status = 0;
  while (waitpid(child_, &status, 0) < 0 && errno == EINTR) {
  }
  if (failure.empty()) {
    failure = WIFSIGNALED(status) ? "was ended by signal " + std::to_string(WTERMSIG(status))
                                  : "ended with status " + std::to_string(WEXITSTATUS(status));
  }
  const std::scoped_lock lock(mutex_);
  news_.failure = "`" + program_ + " serve` " + failure;
  arrived_.notify_all();
}

}  // namespace cubesim::inventor
