#include "study/sweep/point_folder.hpp"

#include "base/pending_file.hpp"
#include "io/input_file.hpp"
#include "study/earlier_run.hpp"

namespace cubesim::study {
namespace {

constexpr std::size_t kLongestCause = std::size_t{1} << 26;

}  // namespace

std::optional<Statistics> PointFolder::results() const {
  return stored_statistics(path_);
}

std::optional<std::string> PointFolder::failure() const {
  std::error_code error;
  if (!std::filesystem::exists(path_ / "error.txt", error)) return std::nullopt;
  return io::read_start(path_ / "error.txt", kLongestCause);
}

void PointFolder::note_failure(const std::string& cause) const {
  try {
    write_whole_file(path_ / "error.txt", cause);
  } catch (const std::runtime_error&) {
    clear();  // The disk is full, which is very likely the cause too.
  }
}

void PointFolder::clear() const {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

void PointFolder::run(const Plan& plan, const RunContext& context) const {
  io::require_unchanged(plan.files);
  Job job = plan.job_for(point_);
  job.before_commit = [&] { io::require_unchanged(plan.files); };
  study::run(job, path_, context);
}

}  // namespace cubesim::study
