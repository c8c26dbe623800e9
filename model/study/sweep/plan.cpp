#include "study/sweep/plan.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "base/digest.hpp"
#include "io/input_file.hpp"
#include "params/toml.hpp"
#include "study/sweep/survey.hpp"

namespace cubesim::study {
namespace {

void check_axes(const Job& job, const std::vector<params::Axis>& axes) {
  if (!job.settings.sim.trace.file.empty() || !job.settings.memory.trace.file.empty() ||
      job.surface) {
    throw InputError(
        "--trace, --address-trace and --export: all points of a sweep would write the one file");
  }
  if (axes.empty())
    throw InputError("there is nothing to vary; give --vary KEY=A,B,... or a --file with [vary]");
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

/// All that a survey depends on and that a sweep can vary.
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

Job Plan::job_for(const Point& point) const {
  Job own = job;
  for (const std::string& assignment : point.assignments) {
    if (const auto preset = value_for(params::kPresetKey, assignment))
      own.settings = presets.at(*preset);
  }
  own.settings.rtl_sources = job.settings.rtl_sources;
  const params::Table table = own.settings.table();
  for (const std::string& assignment : point.assignments) {
    if (const auto input = value_for(params::kInputKey, assignment)) {
      own.inputs = {*input};
    } else if (!value_for(params::kPresetKey, assignment)) {
      params::apply_assignment(table, assignment);
    }
  }
  return own;
}

Plan make_plan(const Job& job, const std::vector<params::Axis>& axes,
               const SettingsOnPreset& on_preset, const RunContext& context) {
  check_axes(job, axes);
  Plan plan{job, axes, {}, combinations(axes), {}};
  for (const params::Axis& axis : axes) {
    if (axis.key != params::kPresetKey) continue;
    for (const std::string& name : axis.values)
      plan.presets.emplace(name, io::naming_file("--vary", [&] { return on_preset(name); }));
  }
  const io::FileWatch watch;
  Digest common;
  common.add(io::read_start(io::this_program(), std::size_t{1} << 31));
  common.add(fmt::format("{} {} {}", static_cast<int>(job.kind),
                         fmt::join(job.settings.rtl_units, ","), job.settings.check));
  common.add(job.settings.rtl_sources.root().string()).add(job.settings.rtl_sources.fingerprint());
  for (const auto& name : {job.mesh, job.clip, job.into}) common.add(name.value_or(""));

  std::map<std::string, Survey> surveys;
  for (Point& point : plan.points) {
    Job own = plan.job_for(point);
    const params::Table table = own.settings.table();
    const std::string where = "at " + describe(point);
    io::naming_file(where, [&] { own.check(); });
    const Survey& survey =
        surveys.try_emplace(what_is_read(own, table), own, context).first->second;
    io::naming_file(where, [&] { survey.check(own); });
    Digest digest = common;
    for (const std::string& name : own.inputs) digest.add(name);
    point.id = digest.add(survey.fingerprint()).add(params::to_toml(table)).text();
    point.bytes = survey.bytes_for(own);
  }
  warn_of_equal_points(plan.points, context);
  plan.files = watch.files();
  return plan;
}

}  // namespace cubesim::study
