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
      io::naming_file("--vary", [&] { params::apply_assignment(table, axis.key + "=" + value); });
      if (!seen.insert(params::to_toml(table.find(axis.key).get())).second)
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

/// What a survey depends on, besides the files.
std::string how_files_are_read(const params::Table& table) {
  std::string text;
  for (const params::Parameter& parameter : table.all()) {
    if (parameter.key.starts_with("raw.")) text += params::to_toml(parameter.get());
  }
  return text;
}

}  // namespace

std::string describe(const Point& point) {
  return fmt::format("{}", fmt::join(point.assignments, " "));
}

Job Plan::job_for(const Point& point) const {
  Job own = job;
  const params::Table table = own.settings.table();
  for (const std::string& assignment : point.assignments)
    params::apply_assignment(table, assignment);
  return own;
}

Plan make_plan(const Job& job, const std::vector<params::Axis>& axes, const RunContext& context) {
  check_axes(job, axes);
  Plan plan{job, combinations(axes), {}};
  const io::FileWatch watch;
  Digest common;
  common.add(io::read_start(io::this_program(), std::size_t{1} << 31));
  common.add(fmt::format("{} {} {}", static_cast<int>(job.kind),
                         fmt::join(job.settings.rtl_units, ","), job.settings.check));
  for (const std::string& name : job.inputs) common.add(name);
  for (const auto& name : {job.mesh, job.clip, job.into}) common.add(name.value_or(""));

  std::map<std::string, Survey> surveys;
  for (Point& point : plan.points) {
    Job own = plan.job_for(point);
    const params::Table table = own.settings.table();
    const std::string where = "at " + describe(point);
    io::naming_file(where, [&] { own.check(); });
    const Survey& survey =
        surveys.try_emplace(how_files_are_read(table), own, context).first->second;
    io::naming_file(where, [&] { survey.check(own); });
    point.id = Digest(common).add(survey.fingerprint()).add(params::to_toml(table)).text();
    point.bytes = survey.bytes_for(own);
  }
  plan.files = watch.files();
  return plan;
}

}  // namespace cubesim::study
