// What the command line says, before any of it is checked.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "params/sweep_axes.hpp"
#include "study/job.hpp"

namespace cubesim::study {
struct Execution;
}

namespace cubesim::cli {

inline constexpr std::size_t kMaxConfigBytes = std::size_t{16} << 20;

struct Options {
  std::string input;
  std::vector<std::string> inputs;  ///< For the commands that take a series of files.
  std::string output = "out";
  std::optional<std::string> preset;
  std::vector<std::string> configs;
  std::optional<std::string> arch;
  std::optional<std::string> engine;
  std::vector<std::string> assignments;
  std::optional<std::string> trace;
  std::optional<std::string> trace_window;
  std::optional<std::string> address_trace;
  std::optional<std::string> into;
  std::optional<std::string> mesh;
  std::optional<std::string> clip;
  std::optional<std::string> surface;
  std::optional<std::string> screenshot;
  std::vector<std::string> liberty;
  std::vector<std::string> dont_use;
  std::optional<std::string> rtl;
  std::optional<std::string> rtl_dir;
  bool check = false;
  bool worst_view = false;
  std::optional<int> threads;
  std::string simd = "auto";
  bool explain = false;
  bool json = false;
  bool markdown = false;
  bool no_report = false;

  std::vector<std::string> vary;
  std::optional<std::string> sweep_file;
  std::optional<int> jobs;
  std::string executor = "local";
  params::SlurmOptions slurm;
  bool detach = false;
  bool collect = false;
  std::size_t task = 0;
  std::optional<double> target_fps;
  std::vector<std::string> synth_folders;
  std::vector<std::string> data;
  std::optional<double> target_seconds;
  std::string minimize = "area";

  std::optional<double> node_nm;
  std::optional<double> max_pipelines;
  std::optional<std::string> sram_table;
  bool validate = false;
  std::vector<std::string> scans;
};

/// Applies the preset, the configuration files, --set, and last the options that stand for a
/// parameter.
study::Settings settings_from(const Options& options);
/// The same for render and voxelize, where --rtl-dir alone stands for --engine rtl.
study::Settings run_settings_from(const Options& options);
study::Job job_from(const Options& options, study::Job::Kind kind);
/// The parameters that settings_from() sets, be it to their defaults.
std::set<std::string> keys_set_by(const Options& options);
/// Where the points of a sweep or a search run. The command line overrides `from_file`.
study::Execution execution_from(const Options& options, const params::SlurmOptions& from_file,
                                bool fixes_threads);

}  // namespace cubesim::cli
