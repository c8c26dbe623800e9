// A file that appears whole or not at all.
#pragma once

#include <filesystem>
#include <string_view>

#include "base/interrupt.hpp"

namespace cubesim {

/// Is written under a hidden name beside its destination, and takes the real name on commit().
/// Without a commit, also after an interrupt, it is removed and the destination stays as it was.
class PendingFile {
 public:
  /// Makes the folder if need be. Throws InputError if no file can be created there.
  explicit PendingFile(std::filesystem::path destination);
  ~PendingFile();
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;

  [[nodiscard]] const std::filesystem::path& destination() const { return destination_; }
  /// For libraries that insist on opening the file themselves.
  [[nodiscard]] const std::filesystem::path& temporary() const { return temporary_.path(); }

  /// Appends. Throws RunError if the bytes did not all arrive.
  void write(std::string_view bytes);
  /// Ends the writing early, for a run with more files than a process can have open.
  void close();
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path destination_;
  Leftover temporary_;
  int descriptor_ = -1;
};

inline void write_whole_file(const std::filesystem::path& path, std::string_view bytes) {
  PendingFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace cubesim
