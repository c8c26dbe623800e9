#include "study/sweep/slurm_records.hpp"

#include <algorithm>
#include <chrono>
#include <fstream>
#include <iterator>
#include <tuple>

#include "base/digest.hpp"
#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"
#include "study/sweep/task_file.hpp"

namespace cubesim::study {
namespace {

std::string for_shell(const std::filesystem::path& path) {
  return "'" + replace_all(path.string(), "'", "'\\''") + "'";
}

std::filesystem::path with_extension(std::filesystem::path path, const char* extension) {
  return path.replace_extension(extension);
}

std::string read_record(const std::filesystem::path& path) {
  return io::naming_file(path.string(), [&] { return io::read_start(path, std::size_t{1} << 30); });
}

void remove_record(const std::filesystem::path& path) {
  std::error_code ignored;
  std::filesystem::remove(path, ignored);
}

}  // namespace

SlurmRecords::SlurmRecords(const std::filesystem::path& sweep) : folder_(sweep / "slurm") {
  // In the order of their making: each cluster has job numbers of its own, and those wrap around.
  std::set<std::tuple<std::filesystem::file_time_type, std::uint64_t, std::filesystem::path>> lists;
  for (const std::filesystem::path& path : files(".points")) {
    if (const auto number = parse_number<std::uint64_t>(split(path.stem().string(), "@").front()))
      lists.emplace(last_write_time(path), *number, path);
  }
  for (const auto& [time, number, path] : lists) {
    const std::vector<std::string> parts = split(path.stem().string(), "@");
    note({number, parts.size() > 1 ? parts[1] : ""}, read_record(path));
  }
}

std::vector<std::filesystem::path> SlurmRecords::files(std::string_view extension) const {
  std::vector<std::filesystem::path> paths;
  std::error_code none_yet;
  for (const auto& entry : std::filesystem::directory_iterator(folder_, none_yet)) {
    if (entry.path().extension() == extension) paths.push_back(entry.path());
  }
  return paths;
}

void SlurmRecords::note(const SlurmJob& job, const std::string& ids) {
  int index = 0;
  for (const std::string& id : split(trim(ids), "\n"))
    tasks_[id] = {fmt::format("{}_{}", job.number, index++), job.cluster};
}

SlurmRecords::Submission SlurmRecords::prepare(const Plan& plan,
                                               std::span<const Point* const> points, int threads,
                                               const std::string& clusters) const {
  const std::string tasks = encode_tasks(plan, points, folder_.parent_path(), threads);
  // With the time in it, the script's name tells this array from an earlier one of the same points.
  const auto now = std::chrono::system_clock::now().time_since_epoch().count();
  Submission submission{folder_ / (Digest().add(tasks).add(std::to_string(now)).text() + ".sh"),
                        clusters, ""};
  for (const Point* point : points) submission.ids += point->id + "\n";
  const std::filesystem::path task_file = with_extension(submission.script, ".tasks");
  write_whole_file(task_file, tasks);
  const std::string own_log = fmt::format(
      "exec >{}/\"$SLURM_ARRAY_JOB_ID\"_\"$SLURM_ARRAY_TASK_ID\".log 2>&1\n", for_shell(folder_));
  write_whole_file(submission.script,
                   fmt::format("#!/bin/sh\n{}{} sweep-task {} \"$SLURM_ARRAY_TASK_ID\"\n"
                               "status=$?\necho \"{}$status\"\nexit $status\n",
                               Slurm::can_log_in(folder_) ? "" : own_log,
                               for_shell(io::this_program()), for_shell(task_file), kLastWords));
  write_whole_file(with_extension(submission.script, ".sent"), clusters + "\n" + submission.ids);
  return submission;
}

void SlurmRecords::confirm(const Submission& submission, const SlurmJob& job) {
  write_whole_file(folder_ / fmt::format("{}{}{}.points", job.number,
                                         job.cluster.empty() ? "" : "@", job.cluster),
                   submission.ids);
  remove_record(with_extension(submission.script, ".sent"));
  note(job, submission.ids);
}

void SlurmRecords::withdraw(const Submission& submission) {
  for (const char* extension : {".tasks", ".sh", ".sent"})
    remove_record(with_extension(submission.script, extension));
}

std::vector<SlurmRecords::Submission> SlurmRecords::unanswered() const {
  std::vector<Submission> submissions;
  for (const std::filesystem::path& path : files(".sent")) {
    const std::string text = read_record(path);
    const std::size_t end = text.find('\n');
    submissions.push_back({with_extension(path, ".sh"), text.substr(0, end), text.substr(end + 1)});
  }
  return submissions;
}

const SlurmTask* SlurmRecords::task_of(const std::string& id) const {
  const auto found = tasks_.find(id);
  return found == tasks_.end() ? nullptr : &found->second;
}

std::string SlurmRecords::log_of(const SlurmTask& task) const {
  constexpr std::streamoff kMost = 1 << 14;
  std::ifstream log(folder_ / (task.name + ".log"), std::ios::ate);
  log.seekg(std::max<std::streamoff>(log.tellg() - kMost, 0));
  return {std::istreambuf_iterator<char>(log), {}};
}

std::set<std::string> SlurmRecords::waiting() const {
  std::ifstream list(folder_ / "waiting");
  return {std::istream_iterator<std::string>(list), {}};
}

void SlurmRecords::set_waiting(const std::set<std::string>& ids) const {
  std::string list;
  for (const std::string& id : ids) list += id + "\n";
  ids.empty() ? remove_record(folder_ / "waiting") : write_whole_file(folder_ / "waiting", list);
}

}  // namespace cubesim::study
