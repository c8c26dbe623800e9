// Other programs that synthesis runs.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace cubesim::synth {

struct Tool {
  std::string program;
  std::string package;  ///< Debian's.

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
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  void write(const std::string& name, const std::string& text) const;
  [[nodiscard]] std::string read(const std::string& name) const;

 private:
  std::filesystem::path path_;
};

}  // namespace cubesim::synth
