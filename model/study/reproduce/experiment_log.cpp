#include "study/reproduce/experiment_log.hpp"

#include <cmath>

#include "base/text.hpp"
#include "params/presets.hpp"
#include "params/toml.hpp"

namespace cubesim::study {

const char* Claim::verdict() const {
  if (evidence == Evidence::kIncomparable) return "not comparable";
  if (!holds) return "disagreement";
  if (evidence == Evidence::kFitted) return "calibration";
  return evidence == Evidence::kWeak ? "consistent" : "independent check";
}

void ExperimentLog::add(const Claim& claim) {
  rows.push_back({experiment, claim.verdict(), claim});
}

void ExperimentLog::add_incomparable(const std::string& quantity, const std::string& published,
                                     const std::string& measured, const std::string& why) {
  add({quantity, published, measured, false, why, "", Evidence::kIncomparable});
}

std::optional<std::string> ExperimentLog::find(const DataSet& set) {
  namespace fs = std::filesystem;
  constexpr int kDeepest = 3;
  for (const std::string& name : set.names) {
    const auto is_it = [&](const fs::path& path) {
      return lower_case(path.filename().string()) == name;
    };
    for (const fs::path& given : data) {
      std::error_code error;
      if (is_it(given) && !fs::is_directory(given, error)) return given.string();
      for (fs::recursive_directory_iterator
               walk(given, fs::directory_options::skip_permission_denied, error),
           end;
           walk != end; walk.increment(error)) {
        if (is_it(walk->path())) return walk->path().string();
        if (walk.depth() >= kDeepest) walk.disable_recursion_pending();
      }
    }
  }
  rows.push_back({experiment,
                  "not run",
                  {set.names.front(), "", "", false, "",
                   "Give its path, or a folder that has it, with --data. " + set.where}});
  return std::nullopt;
}

Settings settings_of(const std::vector<std::string>& assignments, const std::string& preset) {
  Settings settings;
  const params::Table table = settings.table();
  if (!preset.empty()) params::apply_preset(table, preset);
  for (const std::string& assignment : assignments) params::apply_assignment(table, assignment);
  return settings;
}

bool within(double measured, double published, double share) {
  return std::abs(measured - published) <= share * published;
}

}  // namespace cubesim::study
