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
class WordStream {
 public:
  explicit WordStream(std::string bytes = "") : bytes_(std::move(bytes)) {}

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

Plan read_plan(WordStream& stream) {
  Plan plan;
  Job& job = plan.job;
  for (int left = stream.number(); left > 0; --left)
    plan.files.push_back({stream.word(), stream.word()});
  job.kind = static_cast<Job::Kind>(stream.number());
  job.inputs = stream.words();
  for (auto* name : {&job.mesh, &job.clip, &job.into}) {
    if (const Words given = stream.words(); !given.empty()) *name = given.front();
  }
  job.settings.rtl_units = stream.words();
  job.settings.check = stream.number() != 0;
  params::apply_toml(job.settings.table(), stream.word(), "its settings");
  for (int left = stream.number(); left > 0; --left) {
    Settings& settings = plan.presets.emplace(stream.word(), job.settings).first->second;
    params::apply_toml(settings.table(), stream.word(), "its presets");
  }
  return plan;
}

}  // namespace

std::string encode_tasks(const Plan& plan, std::span<const Point* const> points,
                         const std::filesystem::path& folder, int threads) {
  Job job = plan.job;
  WordStream stream;
  for (const char* name : kCarriedVariables) {
    const char* value = std::getenv(name);
    stream.put(value != nullptr ? value : "");
  }
  for (const std::string& word : {std::filesystem::current_path().string(), folder.string(),
                                  job.settings.rtl_sources.root().string(), std::to_string(threads),
                                  std::to_string(plan.files.size())})
    stream.put(word);
  for (const auto& [path, state] : plan.files) {
    stream.put(path.string());
    stream.put(state);
  }
  stream.put(std::to_string(static_cast<int>(job.kind)));
  stream.put_all(job.inputs);
  for (const auto& name : {job.mesh, job.clip, job.into})
    stream.put_all(name ? Words{*name} : Words{});
  stream.put_all(job.settings.rtl_units);
  stream.put(job.settings.check ? "1" : "0");
  stream.put(params::to_toml(job.settings.table()));
  stream.put(std::to_string(plan.presets.size()));
  for (auto [name, settings] : plan.presets) {
    stream.put(name);
    stream.put(params::to_toml(settings.table()));
  }
  for (const Point* point : points) {
    stream.put(point->id);
    stream.put_all(point->assignments);
  }
  return stream.bytes();
}

void run_task(const std::filesystem::path& file, std::size_t index, const RunContext& context) {
  std::filesystem::path home;
  std::filesystem::path folder;
  std::filesystem::path rtl_dir;  // It may be relative to `home`.
  RunContext own = context;
  Plan plan;
  Point point;
  io::naming_file(file.string(), [&] {
    WordStream stream(io::read_start(file, std::size_t{1} << 30));
    for (const char* name : kCarriedVariables) setenv(name, stream.word().c_str(), 1);
    home = stream.word();
    folder = stream.word();
    rtl_dir = stream.word();
    own.threads = stream.number();
    plan = read_plan(stream);
    for (std::size_t task = 0; task <= index; ++task) point = {stream.word(), stream.words()};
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
