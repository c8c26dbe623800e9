// Other programs that we run.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/interrupt.hpp"

namespace cubesim::io {

struct Tool {
  std::string program;
  std::string package;  ///< Debian's.

  [[nodiscard]] bool exists() const;
  /// Throws InputError, naming the package, if the program is not on PATH.
  void require() const;
  /// Runs it in `folder`, and gives all that it printed. Throws RunError, with the last of that,
  /// if it fails.
  [[nodiscard]] std::string run(const std::vector<std::string>& arguments,
                                const std::filesystem::path& folder) const;
};

/// A folder for a tool's files, which goes with all that is in it.
class ScratchFolder {
 public:
  ScratchFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return folder_.path(); }
  void write(const std::string& name, const std::string& text) const;
  [[nodiscard]] std::string read(const std::string& name) const;

 private:
  Leftover folder_;
};

}  // namespace cubesim::io
