#include "study/sweep/slurm.hpp"

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::study {
namespace {

io::Tool command(const char* name) {
  return {name, "slurm-client"};
}

/// The number after a name in `scontrol show config`.
std::optional<std::size_t> figure_after(std::string_view text, std::string_view name) {
  const std::size_t at = text.find(name);
  if (at == std::string_view::npos) return std::nullopt;
  text.remove_prefix(std::min(text.find_first_not_of(" =", at + name.size()), text.size()));
  return parse_number<std::size_t>(text.substr(0, text.find_first_not_of("0123456789")));
}

}  // namespace

Slurm::Slurm(std::string job_name) : job_name_(std::move(job_name)) {
  for (const char* name : {"sbatch", "squeue", "scontrol"}) command(name).require();
}

std::size_t Slurm::array_limit() const {
  const std::string config = command("scontrol").run({"show", "config"}, scratch_.path());
  const std::size_t size = figure_after(config, "MaxArraySize").value_or(1000);
  const std::size_t limit = std::min(size, figure_after(config, "max_array_tasks").value_or(size));
  if (limit == 0) throw InputError("--executor slurm: this cluster allows no job arrays");
  return limit;
}

std::string Slurm::submit(const Array& array, const SlurmSettings& settings) const {
  // The script keeps its own log: Slurm would read a % in a folder's name as a pattern.
  std::vector<std::string> words = {
      "--parsable",
      "--job-name=" + job_name_,
      "--output=/dev/null",
      "--chdir=/",
      fmt::format("--cpus-per-task={}", array.threads),
      fmt::format("--array=0-{}{}", array.tasks - 1,
                  array.at_once ? fmt::format("%{}", *array.at_once) : "")};
  for (const auto& [option, value] : {std::pair{"--partition=", settings.partition},
                                      {"--time=", settings.time},
                                      {"--mem=", settings.memory}}) {
    if (value) words.push_back(option + *value);
  }
  words.push_back(array.script.string());
  std::string printed;
  try {
    printed = command("sbatch").run(words, scratch_.path());
  } catch (const RunError& error) {
    throw InputError("--executor slurm: {}", error.what());
  }
  const std::string job = split(split(trim(printed), "\n").back(), ";").front();
  if (!parse_number<std::uint64_t>(job)) throw RunError("sbatch gave no job number: {}", printed);
  return job;
}

std::map<std::string, std::string> Slurm::states() const {
  const std::string printed =
      command("squeue").run({"--noheader", "--array", "--all", "--states=all",
                             "--name=" + job_name_, "--format=%F_%K %T"},
                            scratch_.path());
  std::map<std::string, std::string> states;
  for (const std::string& line : split(printed, "\n")) {
    if (const std::vector<std::string> words = split(line, " "); words.size() == 2)
      states[words[0]] = words[1];
  }
  return states;
}

bool Slurm::has_ended(const std::string& state) {
  constexpr std::array kEnds = {"COMPLETED",     "FAILED",    "CANCELLED", "TIMEOUT", "NODE_FAIL",
                                "OUT_OF_MEMORY", "PREEMPTED", "BOOT_FAIL", "DEADLINE"};
  return std::ranges::find(kEnds, state) != kEnds.end();
}

}  // namespace cubesim::study
