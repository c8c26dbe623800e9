// One point's results, in points/ID. It is finished once it has a stats.json, which comes last.
#pragma once

#include <map>

#include "study/sweep/plan.hpp"

namespace cubesim::study {

class PointFolder {
 public:
  PointFolder(const std::filesystem::path& sweep, const Point& point)
      : point_(point), path_(sweep / name(point)) {}

  static std::string name(const Point& point) { return "points/" + point.id; }

  /// Empty unless it is finished.
  [[nodiscard]] std::optional<Statistics> results() const;
  /// Why its last run failed, if it did.
  [[nodiscard]] std::optional<std::string> failure() const;
  /// As far as the disk allows.
  void note_failure(const std::string& cause) const;
  /// Removes what an unfinished run left.
  void clear() const;

  /// In this process, which can then simulate nothing else.
  void run(const Plan& plan, const RunContext& context) const;

 private:
  const Point& point_;
  std::filesystem::path path_;
};

/// For each point that failed, by its id, the cause.
using Failures = std::map<std::string, std::string>;

}  // namespace cubesim::study
