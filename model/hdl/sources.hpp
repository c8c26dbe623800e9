// The Verilog that a command works on: the program's own copy of rtl/, or the folder of --rtl-dir.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace cubesim::hdl {

/// The files of rtl/, by their path there. The build puts them into the program.
const std::map<std::string, std::string>& embedded_sources();

/// It names the signals that co-simulation and waveforms can read.
inline constexpr const char* kSignalsFile = "signals.vlt";

struct SourceFile {
  std::string path;  ///< As under rtl/, such as cube3/trilin.sv.
  std::string text;

  bool operator==(const SourceFile&) const = default;
};

/// In each function, `folder` is one of rtl/ that has a files.f. A file that is missing is an
/// InputError: ours never stands in for one of the user's.
class Sources {
 public:
  /// Ours.
  Sources() = default;
  /// The user's. Throws InputError unless the folder is laid out like rtl/.
  explicit Sources(const std::filesystem::path& root);

  [[nodiscard]] bool is_ours() const { return root_.empty(); }
  /// As the user named it, and empty for ours.
  [[nodiscard]] const std::filesystem::path& root() const { return root_; }

  [[nodiscard]] bool has(const std::string& path) const;
  [[nodiscard]] std::string read(const std::string& path) const;
  /// What files.f lists, in its order.
  [[nodiscard]] std::vector<SourceFile> listed(const std::string& folder) const;
  /// What those files include, at any depth.
  [[nodiscard]] std::vector<SourceFile> included(const std::string& folder) const;
  // Of every file that any of the machines would read.
  [[nodiscard]] std::vector<std::string> changed_files() const;
  [[nodiscard]] std::string fingerprint() const;

  /// Writes the listed and the included files under DIRECTORY/rtl. Returns the paths of the listed
  /// ones from `directory`, which is where a tool should run.
  [[nodiscard]] std::vector<std::string> write(const std::string& folder,
                                               const std::filesystem::path& directory) const;
  /// The -I options for a tool that runs there.
  [[nodiscard]] std::vector<std::string> include_options(const std::string& folder) const;
  /// What such a tool printed, with the user's paths in place of those under rtl/.
  [[nodiscard]] std::string with_users_names(std::string printed) const;

 private:
  [[nodiscard]] std::map<std::string, std::string> all_files() const;
  [[nodiscard]] std::string name_of(const std::string& path) const;
  [[nodiscard]] std::vector<std::string> listed_paths(const std::string& folder) const;
  [[nodiscard]] std::vector<std::filesystem::path> include_folders(const std::string& folder) const;

  std::filesystem::path root_;
};

/// Where write_source() puts a file, from the directory: under rtl/.
std::string written_path(const SourceFile& file);
void write_source(const SourceFile& file, const std::filesystem::path& directory);

}  // namespace cubesim::hdl
