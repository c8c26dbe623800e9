// Other programs that we run.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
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

  struct Control {
    /// Whether the program is not to see this variable of the environment.
    std::function<bool(std::string_view)> hides;
    /// Is asked often, and the program is killed once it holds.
    std::function<bool()> stops;
  };
  struct Outcome {
    bool succeeded;
    std::string printed;

    /// The last few lines, for a message.
    [[nodiscard]] std::string ending() const;
  };
  /// As run(), for a caller to whom a failure can be an answer.
  [[nodiscard]] Outcome attempt(const std::vector<std::string>& arguments,
                                const std::filesystem::path& folder, const Control& control) const;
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
