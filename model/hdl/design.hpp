// A module with its parameters, and all that decides what Verilator makes of it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "hdl/sources.hpp"

namespace cubesim::hdl {

using Parameters = std::map<std::string, int>;

/// How this process builds modules. The benchmarks change all of it, and a run only `jobs`.
struct BuildSettings {
  int jobs = 1;
  std::vector<std::string> verilator_options = {"--assert"};
  std::vector<std::string> compiler_options;
  std::optional<std::string> signals;  ///< In place of the text of signals.vlt.
};
BuildSettings& build_settings();

/// It reads its files once, so what is built is what was fingerprinted, even during an edit.
class Design {
 public:
  /// `folder` has the files.f. Throws InputError if a file cannot be read.
  Design(Sources sources, std::string folder, std::string top, Parameters parameters,
         bool counts_lines = false);

  [[nodiscard]] const Sources& sources() const { return sources_; }
  [[nodiscard]] const std::string& top() const { return top_; }
  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  /// Such as "cube3 (Lanes=8, Side=256)".
  [[nodiscard]] std::string describe() const;

  /// The same module from our sources, unless the user's are the same as ours.
  [[nodiscard]] std::optional<Design> original() const;
  /// Of the files, the parameters and Verilator's options, and not of where the files are.
  [[nodiscard]] std::string fingerprint() const;

  /// Writes the files under `directory`, and returns the arguments for a Verilator that runs there.
  [[nodiscard]] std::vector<std::string> write(const std::filesystem::path& directory) const;

 private:
  Sources sources_;
  std::string folder_;
  std::string top_;
  Parameters parameters_;
  bool counts_lines_;
  std::vector<SourceFile> files_;
  std::vector<std::string> arguments_;
};

}  // namespace cubesim::hdl
