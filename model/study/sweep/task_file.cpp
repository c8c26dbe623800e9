#include "study/sweep/task_file.hpp"

#include <array>
#include <cstdlib>

#include "base/text.hpp"
#include "io/input_file.hpp"
#include "params/toml.hpp"
#include "study/sweep/point_folder.hpp"

namespace cubesim::study {
namespace {

using Words = std::vector<std::string>;

/// Slurm may be told to export nothing, and the tasks should still share their Verilated modules.
constexpr std::array kCarriedVariables = {"CUBESIM_CACHE", "CUBESIM_CXXFLAGS"};

/// Words end in a NUL, which no file's name has. A list is its length and then its words.
class Tape {
 public:
  explicit Tape(std::string bytes = "") : bytes_(std::move(bytes)) {}

  [[nodiscard]] const std::string& bytes() const { return bytes_; }
  void put(const std::string& word) { bytes_.append(word).push_back('\0'); }
  void put_all(const Words& words) {
    put(std::to_string(words.size()));
    for (const std::string& word : words) put(word);
  }

  std::string word() {
    const std::size_t end = bytes_.find('\0', at_);
    if (end == std::string::npos) throw InputError("it has no such task");
    const std::size_t start = std::exchange(at_, end + 1);
    return bytes_.substr(start, end - start);
  }
  int number() { return parse_number<int>(word()).value_or(0); }
  Words words() {
    Words list;
    for (int left = number(); left > 0; --left) list.push_back(word());
    return list;
  }

 private:
  std::string bytes_;
  std::size_t at_ = 0;
};

Plan read_plan(Tape& tape) {
  Plan plan;
  Job& job = plan.job;
  for (int left = tape.number(); left > 0; --left) plan.files.push_back({tape.word(), tape.word()});
  job.kind = static_cast<Job::Kind>(tape.number());
  job.inputs = tape.words();
  for (auto* name : {&job.mesh, &job.clip, &job.into}) {
    if (const Words given = tape.words(); !given.empty()) *name = given.front();
  }
  job.settings.rtl_units = tape.words();
  job.settings.check = tape.number() != 0;
  params::apply_toml(job.settings.table(), tape.word(), "its settings");
  for (int left = tape.number(); left > 0; --left) {
    Settings& settings = plan.presets.emplace(tape.word(), job.settings).first->second;
    params::apply_toml(settings.table(), tape.word(), "its presets");
  }
  return plan;
}

}  // namespace

std::string encode_tasks(const Plan& plan, std::span<const Point* const> points,
                         const std::filesystem::path& folder, int threads) {
  Job job = plan.job;
  Tape tape;
  for (const char* name : kCarriedVariables) {
    const char* value = std::getenv(name);
    tape.put(value != nullptr ? value : "");
  }
  for (const std::string& word : {std::filesystem::current_path().string(), folder.string(),
                                  job.settings.rtl_sources.root().string(), std::to_string(threads),
                                  std::to_string(plan.files.size())})
    tape.put(word);
  for (const auto& [path, state] : plan.files) {
    tape.put(path.string());
    tape.put(state);
  }
  tape.put(std::to_string(static_cast<int>(job.kind)));
  tape.put_all(job.inputs);
  for (const auto& name : {job.mesh, job.clip, job.into})
    tape.put_all(name ? Words{*name} : Words{});
  tape.put_all(job.settings.rtl_units);
  tape.put(job.settings.check ? "1" : "0");
  tape.put(params::to_toml(job.settings.table()));
  tape.put(std::to_string(plan.presets.size()));
  for (auto [name, settings] : plan.presets) {
    tape.put(name);
    tape.put(params::to_toml(settings.table()));
  }
  for (const Point* point : points) {
    tape.put(point->id);
    tape.put_all(point->assignments);
  }
  return tape.bytes();
}

void run_task(const std::filesystem::path& file, std::size_t index, const RunContext& context) {
  std::filesystem::path home;
  std::filesystem::path folder;
  std::filesystem::path rtl_dir;  // It may be relative to `home`.
  RunContext own = context;
  Plan plan;
  Point point;
  io::naming_file(file.string(), [&] {
    Tape tape(io::read_start(file, std::size_t{1} << 30));
    for (const char* name : kCarriedVariables) setenv(name, tape.word().c_str(), 1);
    home = tape.word();
    folder = tape.word();
    rtl_dir = tape.word();
    own.threads = tape.number();
    plan = read_plan(tape);
    for (std::size_t task = 0; task <= index; ++task) point = {tape.word(), tape.words()};
  });
  const PointFolder results(folder, point);
  if (results.results()) return;
  try {
    std::filesystem::current_path(home);
    if (!rtl_dir.empty()) plan.job.settings.rtl_sources = hdl::Sources(rtl_dir);
    results.run(plan, own);
  } catch (const std::exception& error) {
    results.note_failure(error.what());
    throw;
  }
}

}  // namespace cubesim::study
