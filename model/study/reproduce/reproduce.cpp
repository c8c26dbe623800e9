#include "study/reproduce/reproduce.hpp"

#include <fmt/format.h>

#include <deque>

#include "base/error.hpp"
#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "io/json_writer.hpp"
#include "io/png_writer.hpp"

namespace cubesim::study {
namespace {

struct Experiment {
  const char* name;
  void (*run)(ExperimentLog&);
};

// Those that fork come first, before this process has used threads.
constexpr std::array kExperiments = {Experiment{"frame-rates", reproduce_frame_rates},
                                     Experiment{"voxelization", reproduce_voxelization},
                                     Experiment{"image-error", reproduce_image_error},
                                     Experiment{"gradient-error", reproduce_gradient_error},
                                     Experiment{"slicing", reproduce_slicing},
                                     Experiment{"resampling", reproduce_resampling},
                                     Experiment{"triangle-counts", reproduce_triangle_counts},
                                     Experiment{"card-rates", reproduce_card_rates}};

void write_experiment_log(const ExperimentLog& results, const std::filesystem::path& folder) {
  io::CsvTable table;
  for (const auto& [experiment, verdict, claim] : results.rows) {
    Statistics row;
    for (const auto& [name, text] : {std::pair{"experiment", experiment},
                                     {"quantity", claim.quantity},
                                     {"published", claim.published},
                                     {"measured", claim.measured},
                                     {"verdict", verdict},
                                     {"why", claim.why()}}) {
      row.add(name, text, "", "");
    }
    table.add(row);
  }
  std::deque<PendingFile> files;
  files.emplace_back(folder / "results.csv").write(table.text());
  files.emplace_back(folder / "curves.csv").write(results.curves.text());
  for (const auto& [name, pictures, columns] : results.sheets)
    files.emplace_back(folder / (name + ".png")).write(io::encode_png(pictures, columns));
  Statistics about;
  about.add("schema_version", 1, "", "");
  files.emplace_back(folder / "reproduce.json").write(io::to_json(about));
  if (std::error_code error; exists(files.back().destination(), error))
    std::filesystem::remove(folder / "report.html", error);
  for (PendingFile& file : files) file.commit();
}

}  // namespace

params::Names experiment_names() {
  params::Names names;
  for (const Experiment& each : kExperiments) names.emplace_back(each.name);
  return names;
}

std::vector<ExperimentLog::Row> reproduce(const std::string& name,
                                          const std::vector<std::string>& data,
                                          const std::filesystem::path& folder,
                                          const RunContext& context) {
  const params::Names names = experiment_names();
  if (!name.empty() && std::ranges::count(names, name) == 0) {
    throw InputError("'{}' is not one of {}; did you mean '{}'?", name, fmt::join(names, ", "),
                     nearest(name, names));
  }
  ExperimentLog results;
  for (const std::string& path : data) {
    std::error_code error;
    if (!std::filesystem::exists(path, error))
      throw InputError("--data: {}: there is no such file or folder", path);
    results.data.emplace_back(path);
  }
  { const PendingFile writable(folder / "reproduce.json"); }
  double done = 0;
  const double count = name.empty() ? kExperiments.size() : 1;
  results.context = {context.threads,
                     [&](double share) { context.progress((done + share) / count); }, context.warn};
  for (const Experiment& experiment : kExperiments) {
    if (!name.empty() && name != experiment.name) continue;
    results.experiment = experiment.name;
    results.context.progress(0);
    experiment.run(results);
    ++done;
  }
  if (std::ranges::all_of(results.rows,
                          [](const ExperimentLog::Row& row) { return row.verdict == "not run"; })) {
    throw InputError("{} needs {}. {}", name, results.rows.front().claim.quantity,
                     results.rows.front().claim.if_not);
  }
  write_experiment_log(results, folder);
  return results.rows;
}

}  // namespace cubesim::study
