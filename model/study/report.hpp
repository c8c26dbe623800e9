// report.html for a folder of results, drawn by the Python in scripts/report, which is built in.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace cubesim::study {

struct ReportRequest {
  std::filesystem::path folder;
  std::optional<double> target_fps;
  std::vector<std::string> synth;  ///< Folders from `cubesim synth`, besides those in `folder`.
};

/// Returns the finding, in words. Throws InputError if the folder has no results, or if there is no
/// Python, with matplotlib for a page that has plots.
std::string write_report(const ReportRequest& request);

/// By their names.
const std::map<std::string, std::string>& report_sources();

}  // namespace cubesim::study
