#include "study/sweep/sweep.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <cstring>
#include <set>

#include "base/error.hpp"
#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "io/csv_writer.hpp"
#include "io/json_writer.hpp"
#include "study/sweep/local_executor.hpp"
#include "study/sweep/slurm_executor.hpp"

namespace cubesim::study {
namespace {

/// Two sweeps in one folder would clear each other's points. The lock goes with the process.
class FolderLock {
 public:
  explicit FolderLock(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) throw InputError("{}: cannot make the folder: {}", folder.string(), error.message());
    descriptor_ = open((folder / ".lock").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor_ < 0)
      throw InputError("{}: cannot write there: {}", folder.string(), std::strerror(errno));
    // Some network file systems have no locks, and the sweep then goes without.
    if (lockf(descriptor_, F_TLOCK, 0) == 0 || (errno != EACCES && errno != EAGAIN)) return;
    close(descriptor_);
    throw InputError("{}: another sweep is running in this folder", folder.string());
  }
  ~FolderLock() { close(descriptor_); }
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

 private:
  int descriptor_;
};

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
  std::vector<const Point*> open;
  std::set<std::string> ids;
  for (const Point& point : plan.points) {
    if (PointFolder(folder, point).results()) {
      ++tally.kept;
    } else if (ids.insert(point.id).second) {
      open.push_back(&point);
    }
  }
  const auto [failures, waiting] =
      execution.slurm ? run_on_slurm(plan, open, folder, *execution.slurm, execution.jobs, context)
                      : Unfinished{run_locally(plan, open, folder, execution.jobs,
                                               execution.shares_spare_cores, context),
                                   {}};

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
  std::remove((folder / "report.html").c_str());
  results.commit();
  about.commit();
  return tally;
}

}  // namespace cubesim::study
