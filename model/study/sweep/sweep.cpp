#include "study/sweep/sweep.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cstring>

#include "base/error.hpp"
#include "base/parallel.hpp"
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

Statistics varied_values(const Plan& plan, const Point& point,
                         const std::vector<params::Axis>& axes) {
  Job job = plan.job_for(point);
  const params::Table table = job.settings.table();
  Statistics row;
  for (const params::Axis& axis : axes) {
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

std::string describe_sweep(const Job& job, const std::vector<params::Axis>& axes,
                           std::size_t points) {
  params::Names keys;
  for (const params::Axis& axis : axes) keys.push_back(axis.key);
  Statistics about;
  about.add("schema_version", 1, "", "");
  about.add("command", job.kind == Job::Kind::kRender ? "render" : "voxelize", "", "");
  about.add("input", fmt::format("{}", fmt::join(job.inputs, " ")), "", "");
  about.add("varied", fmt::format("{}", fmt::join(keys, " ")), "", "");
  about.add("points", points, "", "");
  return io::to_json(about);
}

}  // namespace

SweepTally sweep(const Job& job, const std::vector<params::Axis>& axes, const Execution& execution,
                 const std::filesystem::path& folder, const RunContext& context) {
  const Plan plan = make_plan(job, axes, context);
  const FolderLock lock(folder);
  std::vector<const Point*> open;
  for (const Point& point : plan.points) {
    if (!PointFolder(folder, point).results()) open.push_back(&point);
  }
  const Failures failures =
      execution.slurm
          ? run_on_slurm(plan, open, folder, *execution.slurm, execution.jobs, context)
          : run_locally(plan, open, folder,
                        execution.jobs.value_or(std::max(available_threads() / context.threads, 1)),
                        context);

  SweepTally tally{plan.points.size(), plan.points.size() - open.size(), 0, {}};
  io::CsvTable table;
  for (const Point& point : plan.points) {
    const std::optional<Statistics> results = PointFolder(folder, point).results();
    const bool failed = !results && failures.contains(point.id);
    Statistics row = varied_values(plan, point, axes);
    row.add("status", results ? "done" : failed ? "failed" : "queued", "", "");
    row.add("failure", failed ? failures.at(point.id) : "", "", "");
    row.add("folder", PointFolder::name(point), "", "");
    if (results) row.append(*results);
    if (failed) tally.failures.emplace_back(describe(point), failures.at(point.id));
    tally.queued += !results && !failed ? 1 : 0;
    table.add(row);
  }
  PendingFile results(folder / "results.csv");
  PendingFile about(folder / "sweep.json");
  results.write(table.text());
  about.write(describe_sweep(job, axes, plan.points.size()));
  std::remove((folder / "report.html").c_str());
  results.commit();
  about.commit();
  return tally;
}

}  // namespace cubesim::study
