// Temporary files and folders, which an interrupt must not leave behind.
#pragma once

#include <filesystem>

namespace cubesim {

/// Removes what is at a path when it is destroyed, or when a signal ends the process.
class Leftover {
 public:
  explicit Leftover(std::filesystem::path path);
  ~Leftover();
  Leftover(const Leftover&) = delete;
  Leftover& operator=(const Leftover&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Installs the signal handlers.
  static void clean_up_on_interrupt();
  /// In a forked child: those so far are the parent's.
  static void forget_all();

  struct Listed;

 private:
  std::filesystem::path path_;
  Listed* listed_;
};

}  // namespace cubesim
