#include "study/sweep/sweep.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/parallel.hpp"
#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "io/csv_writer.hpp"
#include "io/json_writer.hpp"
#include "params/toml.hpp"
#include "study/sweep/folder_lock.hpp"

namespace cubesim::study {
namespace {

/// `table` is of any settings. It only gives each value its type.
Statistics varied_values(const Plan& plan, const Point& point, const params::Table& table) {
  Statistics row;
  auto assignment = point.assignments.begin();
  for (const params::Axis& axis : plan.axes) {
    const std::string given = (assignment++)->substr(axis.key.size() + 1);
    if (axis.key == params::kInputKey || axis.key == params::kPresetKey) {
      row.add(axis.key, given, "", "");
      continue;
    }
    params::apply_assignment(table, fmt::format("{}={}", axis.key, given));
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

/// Calls `visit` for each point in order, with its results if it is finished. Parsing them is slow,
/// so the threads do that for a batch of points at a time.
template <class Visit>
void for_each_result(const std::vector<Point>& points, const std::filesystem::path& folder,
                     int threads, Visit visit) {
  constexpr std::size_t kBatch = 256;
  for (std::size_t first = 0; first < points.size(); first += kBatch) {
    std::vector<std::optional<Statistics>> batch(std::min(kBatch, points.size() - first));
    parallel_for(threads, static_cast<int>(batch.size()), [&](int index) {
      batch[index] = PointFolder(folder, points[first + index]).results();
    });
    for (std::size_t index = 0; index < batch.size(); ++index)
      visit(points[first + index], batch[index]);
  }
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
  Settings scratch;
  const params::Table parameters = scratch.table();
  const auto add_row = [&](const Point& point, const std::optional<Statistics>& results) {
    const bool failed = !results && failures.contains(point.id);
    const bool waits = waiting.contains(point.id);
    Statistics row = varied_values(plan, point, parameters);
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
  };
  // No point is forked after this, so there may be threads now.
  const int cores = available_threads();
  for_each_result(plan.points, folder, std::min(execution.jobs.value_or(cores), cores), add_row);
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
