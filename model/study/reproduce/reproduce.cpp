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
  void (*run)(Notebook&);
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

void write_notebook(const Notebook& notebook, const std::filesystem::path& folder) {
  io::CsvTable table;
  for (const auto& [experiment, verdict, claim] : notebook.rows) {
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
  files.emplace_back(folder / "curves.csv").write(notebook.curves.text());
  for (const auto& [name, pictures, columns] : notebook.sheets)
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

std::vector<Notebook::Row> reproduce(const std::string& name, const std::vector<std::string>& data,
                                     const std::filesystem::path& folder,
                                     const RunContext& context) {
  const params::Names names = experiment_names();
  if (!name.empty() && std::ranges::count(names, name) == 0) {
    throw InputError("'{}' is not one of {}; did you mean '{}'?", name, fmt::join(names, ", "),
                     nearest(name, names));
  }
  Notebook notebook;
  for (const std::string& path : data) {
    std::error_code error;
    if (!std::filesystem::exists(path, error))
      throw InputError("--data: {}: there is no such file or folder", path);
    notebook.data.emplace_back(path);
  }
  { const PendingFile writable(folder / "reproduce.json"); }
  double done = 0;
  const double count = name.empty() ? kExperiments.size() : 1;
  notebook.context = {context.threads,
                      [&](double share) { context.progress((done + share) / count); },
                      context.warn};
  for (const Experiment& experiment : kExperiments) {
    if (!name.empty() && name != experiment.name) continue;
    notebook.experiment = experiment.name;
    notebook.context.progress(0);
    experiment.run(notebook);
    ++done;
  }
  if (std::ranges::all_of(notebook.rows,
                          [](const Notebook::Row& row) { return row.verdict == "not run"; })) {
    throw InputError("{} needs {}. {}", name, notebook.rows.front().claim.quantity,
                     notebook.rows.front().claim.if_not);
  }
  write_notebook(notebook, folder);
  return notebook.rows;
}

}  // namespace cubesim::study
