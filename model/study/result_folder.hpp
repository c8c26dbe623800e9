// A run's output folder. Its files replace the earlier ones together, once all are written.
#pragma once

#include <cstdio>
#include <deque>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <utility>

#include "base/pending_file.hpp"
#include "base/statistics.hpp"
#include "io/json_writer.hpp"
#include "params/toml.hpp"

namespace cubesim::study {

class ResultFolder {
 public:
  /// Throws InputError now, before the run, if the folder cannot be written.
  explicit ResultFolder(std::filesystem::path folder)
      : folder_(std::move(folder)),
        config_(folder_ / "config.toml"),
        stats_(folder_ / "stats.json") {
    if (std::error_code error; std::filesystem::exists(stats_.destination(), error))
      retire("report.html");
  }

  PendingFile& add(const std::string& name) {
    retired_.erase(name);
    return files_.emplace_back(folder_ / name);
  }
  void write(const std::string& name, std::string_view bytes) {
    PendingFile& file = add(name);
    file.write(bytes);
    file.close();
  }
  /// An earlier run's file, which goes on commit() unless this run adds one of that name.
  void retire(const std::string& name) { retired_.insert(name); }

  /// stats.json comes last, so a folder that has a new one is complete.
  void commit(const params::Table& table, const Statistics& stats) {
    config_.write(params::to_toml(table));
    stats_.write(io::to_json(stats));
    for (PendingFile& file : files_) file.commit();
    for (const std::string& name : retired_) std::remove((folder_ / name).c_str());
    config_.commit();
    stats_.commit();
  }

 private:
  std::filesystem::path folder_;
  PendingFile config_;
  PendingFile stats_;
  std::deque<PendingFile> files_;
  std::set<std::string> retired_;
};

}  // namespace cubesim::study
