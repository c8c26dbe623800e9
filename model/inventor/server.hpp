// A `cubesim serve` child. A thread reads its replies, so only wait() ever blocks.
#pragma once

#include <sys/types.h>

#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include <nlohmann/json.hpp>

namespace cubesim::inventor {

class Server {
 public:
  struct Reply {
    nlohmann::json head = nlohmann::json::object();
    std::vector<std::uint8_t> bytes;
  };
  struct News {
    std::vector<Reply> replies;
    std::string failure;  ///< If this is not empty, no more replies will come.
  };

  /// A program that cannot be started is reported by take(), like one that dies later.
  Server(std::string program, const std::vector<std::string>& files);
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;
  ~Server();

  void send(const nlohmann::json& request);
  [[nodiscard]] bool failed();
  /// What has arrived since the last call.
  News take();
  /// Returns when there is news, or after a short while.
  void wait();

 private:
  void flush();
  void listen();
  /// Returns false if what the child wrote is no reply, and true at the end of its output.
  bool read_replies();

  std::string program_;
  int socket_ = -1;
  pid_t child_ = -1;
  std::string unsent_;
  std::mutex mutex_;  ///< Guards news_.
  std::condition_variable arrived_;
  News news_;
  std::thread listener_;
};

}  // namespace cubesim::inventor
