#include "study/explore/explore.hpp"

#include <fmt/format.h>

#include "base/child.hpp"
#include "base/error.hpp"
#include "base/pending_file.hpp"
#include "io/csv_writer.hpp"
#include "io/json_writer.hpp"

namespace cubesim::study::explore {
namespace {

/// The job's own figures, with those that it leaves open measured. That takes a process of its own,
/// since this one must use no threads, and has no other use for the voxels.
cost::Settings with_traffic(const Job& job, const RunContext& context) {
  cost::Settings figures = job.settings.cost;
  if ((figures.activity && figures.visible) || io::is_bare_size(job.inputs.front())) return figures;
  // Bad settings and bad headers are errors, and not the warning below.
  job.settings.scene.validate();
  Job headers = job;
  headers.settings.engine = "timing";
  open_input(headers, {});
  const auto measure = [&]() -> Child::Parts {
    Job own = job;
    own.settings.engine = "systemc";
    const std::unique_ptr<VolumeSource> source = open_input(own, {});
    const cost::Traffic traffic =
        measure_traffic(source->load(job.settings.input.time_step.value_or(0)), own.settings);
    return {fmt::format("{}", traffic.activity), fmt::format("{}", traffic.visible)};
  };
  try {
    const Child::Parts measured = Child(measure).result();
    figures.activity = std::stod(measured.at(0));
    figures.visible = std::stod(measured.at(1));
  } catch (const std::runtime_error& error) {
    context.warn(fmt::format(
        "the power is that of a typical scan, since the voxels cannot be read: {}", error.what()));
  }
  return figures;
}

void add_cell(Statistics& row, const std::string& name, const std::string& text) {
  row.add(name, text, "", "");
}

/// Every row has all of these, which fixes the order of the columns.
Statistics first_cells(const Search& search, const Point& keys, const Verdict& verdict, int rank,
                       bool cheaper) {
  Statistics row;
  for (const params::Axis& axis : search.axes()) {
    std::string value;
    for (const std::string& assignment : keys.assignments) {
      if (assignment.starts_with(axis.key + "=")) value = assignment.substr(axis.key.size() + 1);
    }
    add_cell(row, axis.key, value);
  }
  add_cell(row, "status", verdict.status);
  add_cell(row, "evidence", verdict.evidence);
  add_cell(row, "rate", verdict.evidence.empty() ? "" : fmt::format("{}", verdict.rate));
  add_cell(row, "rank", rank > 0 ? std::to_string(rank) : "");
  add_cell(row, "cheaper", cheaper ? "1" : "");
  add_cell(row, "reason", verdict.reason);
  return row;
}

int rank_of(const Search& search, const Candidate& candidate) {
  const std::vector<Choice>& ranking = search.ranking();
  const auto place = std::ranges::find(ranking, &candidate, &Choice::candidate);
  if (place != ranking.end()) return static_cast<int>(place - ranking.begin()) + 1;
  const Choice* choice = chosen(search);
  return choice != nullptr && choice->candidate == &candidate ? 1 : 0;
}

std::string table_of(const Search& search, const std::filesystem::path& folder) {
  io::CsvTable table;
  for (const Machine& machine : search.machines()) {
    if (!machine.refusal.empty())
      table.add(
          first_cells(search, machine.choices, {"refused", "", 0, "", machine.refusal}, 0, false));
    const Candidate* miss = cheaper_miss(search, machine);
    for (const Candidate& candidate : machine.candidates) {
      const Verdict verdict = verdict_on(search, machine, candidate);
      Statistics row = first_cells(search, search.keys_of(machine, candidate), verdict,
                                   rank_of(search, candidate), miss == &candidate);
      const Point* run =
          candidate.trial && verdict.evidence != "bound" ? &candidate.trial->point : nullptr;
      add_cell(row, "folder", run != nullptr ? PointFolder::name(*run) : "");
      row.add("area.total_mm2", machine.cost.area_mm2, "", "");
      row.add("clock.max_mhz", machine.cost.max_mhz, "", "");
      if (run != nullptr) row.append(PointFolder(folder, *run).results().value_or(Statistics{}));
      table.add(row);
    }
  }
  return table.text();
}

std::string describe_search(const Search& search, const Answer& answer) {
  const Question& question = search.question();
  std::size_t candidates = 0;
  for (const Machine& machine : search.machines()) candidates += machine.candidates.size();
  Statistics about;
  const auto add = [&](const std::string& name, const auto& value) {
    about.add(name, value, "", "");
  };
  add("schema_version", 1);
  add("command", question.renders() ? "render" : "voxelize");
  add("input", fmt::format("{}", fmt::join(question.job.inputs, " ")));
  add("varied", answer.searched);
  add("held", answer.held);
  add("minimize", question.objective == Objective::kArea ? "area" : "power");
  add("target.per_second", question.rate);
  add("target.seconds", 1 / question.rate);
  add("outcome", !search.is_finished()      ? "unfinished"
                 : search.ranking().empty() ? "none"
                                            : "found");
  add("machines", search.machines().size());
  add("candidates", candidates);
  add("frames", search.tally().frames);
  add("question", answer.question);
  add("answer", answer.answer);
  for (const auto& [name, note] : answer.notes) add("notes." + name, note);
  return io::to_json(about);
}

/// What else the user has put there stays.
void remove_run(const std::filesystem::path& run) {
  std::error_code ignored;
  std::filesystem::remove(run / "stats.json", ignored);
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(run, ignored)) {
    const std::string name = entry.path().filename().string();
    const std::set<std::string> fixed = {"config.toml", "views.csv", "view-map.csv", "frames.csv",
                                         "report.html"};
    if (fixed.contains(name) || (name.starts_with("volume") && name.ends_with(".nrrd")) ||
        (name.starts_with("preview") && name.ends_with(".png")))
      files.push_back(entry.path());
  }
  for (const std::filesystem::path& file : files) std::filesystem::remove(file, ignored);
  std::filesystem::remove(run, ignored);
}

/// stats.json comes last, as in any run's folder.
void copy_run(const std::filesystem::path& from, const std::filesystem::path& to) {
  const auto copy = [&](const std::filesystem::path& name) {
    PendingFile file(to / name);
    std::filesystem::copy_file(from / name, file.temporary(),
                               std::filesystem::copy_options::overwrite_existing);
    file.commit();
  };
  for (const auto& entry : std::filesystem::directory_iterator(from)) {
    if (entry.is_regular_file() && entry.path().filename() != "stats.json")
      copy(entry.path().filename());
  }
  copy("stats.json");
}

}  // namespace

Question prepared(Question question, const RunContext& context) {
  const bool renders = question.renders();
  const cost::Settings figures =
      renders ? with_traffic(question.job, context) : question.job.settings.cost;
  const auto prepare = [=](Settings settings) {
    settings.engine = renders ? "timing" : "systemc";
    settings.search = "none";
    settings.cost = figures;
    if (renders) settings.scene.view.azimuth = settings.scene.view.elevation = 0;
    return settings;
  };
  if (renders && question.job.settings.series.turntable_degrees != 0)
    throw InputError("turntable.degrees: explore chooses the views, so it must be 0");
  question.job.settings = prepare(question.job.settings);
  question.on_preset = [=, on_preset = question.on_preset](const std::string& name) {
    return prepare(on_preset(name));
  };
  return question;
}

void write_results(const Search& search, const Answer& answer,
                   const std::filesystem::path& folder) {
  PendingFile results(folder / "results.csv");
  PendingFile about(folder / "explore.json");
  results.write(table_of(search, folder));
  about.write(describe_search(search, answer));
  for (const char* stale : {"report.html", "sweep.json", "explore.json"})
    std::remove((folder / stale).c_str());
  for (const char* run : {"best", "nearest"}) remove_run(folder / run);
  if (const Choice* choice = chosen(search); choice != nullptr && choice->candidate->trial) {
    copy_run(folder / PointFolder::name(choice->candidate->trial->point),
             folder / (search.ranking().empty() ? "nearest" : "best"));
  }
  results.commit();
  about.commit();
}

}  // namespace cubesim::study::explore
