#include "study/sweep/plan.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "io/input_file.hpp"
#include "params/toml.hpp"
#include "study/cost_run.hpp"

namespace cubesim::study {
namespace {

void check_axes(const Job& job, const std::vector<params::Axis>& axes) {
  if (!job.settings.sim.trace.file.empty() || !job.settings.memory.trace.file.empty() ||
      job.surface) {
    throw InputError(
        "--trace, --address-trace and --export: all points of a sweep would write the one file");
  }
  double points = 1;
  for (const params::Axis& axis : axes) points *= static_cast<double>(axis.values.size());
  if (points > params::kMaxSweepPoints)
    throw InputError("--vary: {} points are more than the limit of {}", points,
                     params::kMaxSweepPoints);
  Settings settings = job.settings;
  const params::Table table = settings.table();
  for (const params::Axis& axis : axes) {
    if (std::ranges::count(axes, axis.key, &params::Axis::key) > 1)
      throw InputError("--vary: {} is varied twice", axis.key);
    std::set<std::string> seen;
    for (const std::string& value : axis.values) {
      std::string meant = value;
      if (axis.key != params::kInputKey && axis.key != params::kPresetKey) {
        io::naming_file("--vary", [&] { params::apply_assignment(table, axis.key + "=" + value); });
        meant = params::to_toml(table.find(axis.key).get());
      }
      if (!seen.insert(meant).second)
        throw InputError("--vary: {} has the value {} twice", axis.key, value);
    }
  }
}

std::vector<Point> combinations(const std::vector<params::Axis>& axes) {
  std::vector<Point> points(1);
  for (const params::Axis& axis : axes) {
    std::vector<Point> more;
    for (const Point& point : points) {
      for (const std::string& value : axis.values)
        more.emplace_back(point).assignments.push_back(axis.key + "=" + value);
    }
    points = std::move(more);
  }
  return points;
}

/// All that a summary depends on and that a sweep can vary.
std::string what_is_read(const Job& job, const params::Table& table) {
  std::string text = job.inputs.front() + '\0' + (reads_only_headers(job) ? "headers" : "");
  for (const params::Parameter& parameter : table.all()) {
    if (parameter.key.starts_with("raw.") || parameter.key.starts_with("volume."))
      text += params::to_toml(parameter.get());
  }
  return text;
}

/// The value, if the assignment is to this key.
std::optional<std::string> value_for(std::string_view key, const std::string& assignment) {
  if (assignment.substr(0, assignment.find('=')) != key) return std::nullopt;
  return assignment.substr(key.size() + 1);
}

/// A preset can be overridden in all that it sets, which is easily done with a stored config.toml.
void warn_of_equal_points(const std::vector<Point>& points, const RunContext& context) {
  std::map<std::string, const Point*> first;
  for (const Point& point : points) {
    const auto [earlier, is_new] = first.emplace(point.id, &point);
    if (is_new) continue;
    context.warn(fmt::format(
        "{} and {} are the same run: other settings override all that their presets differ in",
        describe(*earlier->second), describe(point)));
    return;
  }
}

}  // namespace

std::string describe(const Point& point) {
  return fmt::format("{}", fmt::join(point.assignments, " "));
}

BoundJob::BoundJob(const Plan& plan, const Point& point) : job(plan.job) {
  for (const std::string& assignment : point.assignments) {
    if (const auto preset = value_for(params::kPresetKey, assignment))
      job.settings = plan.presets.at(*preset);
  }
  job.settings.rtl_sources = plan.job.settings.rtl_sources;
  table = job.settings.table();
  for (const std::string& assignment : point.assignments) {
    if (const auto input = value_for(params::kInputKey, assignment)) {
      job.inputs = {*input};
    } else if (!value_for(params::kPresetKey, assignment)) {
      params::apply_assignment(table, assignment);
    }
  }
}

Job Plan::job_for(const Point& point) const {
  return BoundJob(*this, point).job;
}

Planner::Planner(const Job& job, const std::vector<params::Axis>& axes,
                 const SettingsOnPreset& on_preset, const RunContext& context)
    : plan_{job, axes, {}, {}, {}}, context_(context) {
  check_axes(job, axes);
  for (const params::Axis& axis : axes) {
    if (axis.key != params::kPresetKey) continue;
    for (const std::string& name : axis.values)
      plan_.presets.emplace(name, io::naming_file("--vary", [&] { return on_preset(name); }));
  }
  const io::FileWatch watch;
  common_.add(io::read_start(io::this_program(), std::size_t{1} << 31));
  common_.add(fmt::format("{} {} {}", static_cast<int>(job.kind),
                          fmt::join(job.settings.rtl_units, ","), job.settings.check));
  common_.add(job.settings.rtl_sources.root().string()).add(job.settings.rtl_sources.fingerprint());
  for (const auto& name : {job.mesh, job.clip, job.into}) common_.add(name.value_or(""));
  keep_files(watch);
}

void Planner::keep_files(const io::FileWatch& watch) {
  for (const io::FileState& file : watch.files()) {
    if (watched_.insert(file.path).second) plan_.files.push_back(file);
  }
}

const InputSummary& Planner::summary_of(const BoundJob& bound) {
  const io::FileWatch watch;
  const InputSummary& summary =
      summaries_.try_emplace(what_is_read(bound.job, bound.table), bound.job, context_)
          .first->second;
  keep_files(watch);
  return summary;
}

const std::string& Planner::coefficients(const Job& job, const InputSummary& summary) {
  const std::string& file = job.settings.cost.coefficients;
  const bool costed = !file.empty() && job.settings.cost.wanted() && job.is_timed();
  std::string& fingerprint = coefficients_[costed ? file + '\0' + job.machine() : ""];
  if (!costed || !fingerprint.empty()) return fingerprint;
  const io::FileWatch watch;
  Settings settings = job.settings;
  const glm::ivec3 size = summary.size_for(job);
  settings.sim.pipelines = job.pipelines(size);
  chip_cost(job.machine(), settings, size);
  fingerprint = Digest().add(io::read_start(file, std::size_t{1} << 30)).text();
  keep_files(watch);
  return fingerprint;
}

Point Planner::point(const std::vector<std::string>& assignments) {
  Point point{"", assignments};
  const BoundJob bound(plan_, point);
  const Job& own = bound.job;
  const std::string where = "at " + describe(point);
  io::naming_file(where, [&] { own.check(); });
  const InputSummary& read = summary_of(bound);
  Digest digest = common_;
  io::naming_file(where, [&] {
    read.check(own);
    digest.add(coefficients(own, read));
  });
  for (const std::string& name : own.inputs) digest.add(name);
  point.id = digest.add(read.fingerprint()).add(params::to_toml(bound.table)).text();
  point.bytes = read.bytes_for(own);
  return point;
}

Plan make_plan(const Job& job, const std::vector<params::Axis>& axes,
               const SettingsOnPreset& on_preset, const RunContext& context) {
  Planner planner(job, axes, on_preset, context);
  if (axes.empty())
    throw InputError("there is nothing to vary; give --vary KEY=A,B,... or a --file with [vary]");
  std::vector<Point> points = combinations(axes);
  for (Point& point : points) point = planner.point(point.assignments);
  warn_of_equal_points(points, context);
  Plan plan = planner.plan();
  plan.points = std::move(points);
  return plan;
}

}  // namespace cubesim::study
