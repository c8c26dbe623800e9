#include "study/sweep/sweep.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "io/csv_writer.hpp"
#include "io/json_writer.hpp"
#include "study/sweep/folder_lock.hpp"

namespace cubesim::study {
namespace {

Statistics varied_values(const Plan& plan, const Point& point) {
  Job job = plan.job_for(point);
  const params::Table table = job.settings.table();
  Statistics row;
  auto assignment = point.assignments.begin();
  for (const params::Axis& axis : plan.axes) {
    const std::string given = (assignment++)->substr(axis.key.size() + 1);
    if (axis.key == params::kInputKey || axis.key == params::kPresetKey) {
      row.add(axis.key, given, "", "");
      continue;
    }
    const params::Value value = table.find(axis.key).get();
    std::visit(
        [&]<class T>(const T& plain) {
          if constexpr (std::is_same_v<T, std::int64_t> || std::is_same_v<T, double> ||
                        std::is_same_v<T, std::string>) {
            row.add(axis.key, plain, "", "");
          } else {
            std::string text = params::to_toml(value);
            std::erase_if(text, [](char letter) { return letter == ' ' || letter == '\n'; });
            row.add(axis.key, replace_all(text, ",]", "]"), "", "");
          }
        },
        value);
  }
  return row;
}

std::string describe_sweep(const Plan& plan) {
  const Job& job = plan.job;
  std::string input = fmt::format("{}", fmt::join(job.inputs, " "));
  params::Names keys;
  for (const params::Axis& axis : plan.axes) {
    keys.push_back(axis.key);
    if (axis.key == params::kInputKey) input = fmt::format("{}", fmt::join(axis.values, ", "));
  }
  Statistics about;
  about.add("schema_version", 1, "", "");
  about.add("command", job.kind == Job::Kind::kRender ? "render" : "voxelize", "", "");
  about.add("input", input, "", "");
  about.add("varied", fmt::format("{}", fmt::join(keys, " ")), "", "");
  about.add("points", plan.points.size(), "", "");
  return io::to_json(about);
}

}  // namespace

SweepTally sweep(const Plan& plan, const Execution& execution, const std::filesystem::path& folder,
                 const RunContext& context) {
  const FolderLock lock(folder);
  SweepTally tally;
  tally.points = plan.points.size();
  for (const Point& point : plan.points) tally.kept += PointFolder(folder, point).results() ? 1 : 0;
  const auto [failures, waiting] = execute(plan, plan.points, execution, folder, context);

  io::CsvTable table;
  for (const Point& point : plan.points) {
    const std::optional<Statistics> results = PointFolder(folder, point).results();
    const bool failed = !results && failures.contains(point.id);
    const bool waits = waiting.contains(point.id);
    Statistics row = varied_values(plan, point);
    row.add("status",
            results           ? "done"
            : failed          ? "failed"
            : waits           ? "waiting"
            : execution.slurm ? "queued"
                              : "interrupted",
            "", "");
    row.add("failure", failed ? failures.at(point.id) : "", "", "");
    row.add("folder", PointFolder::name(point), "", "");
    if (results) row.append(*results);
    if (failed) tally.failures.emplace_back(describe(point), failures.at(point.id));
    if (!results && !failed)
      ++(waits ? tally.waiting : execution.slurm ? tally.queued : tally.interrupted);
    table.add(row);
  }
  PendingFile results(folder / "results.csv");
  PendingFile about(folder / "sweep.json");
  results.write(table.text());
  about.write(describe_sweep(plan));
  for (const char* stale : {"report.html", "explore.json"}) std::remove((folder / stale).c_str());
  results.commit();
  about.commit();
  return tally;
}

}  // namespace cubesim::study
