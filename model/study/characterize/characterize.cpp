#include "study/characterize/characterize.hpp"

#include <set>

#include "base/child_pool.hpp"
#include "base/error.hpp"
#include "base/pending_file.hpp"
#include "hdl/builder.hpp"
#include "io/csv_writer.hpp"
#include "io/json_reader.hpp"
#include "io/json_writer.hpp"
#include "study/characterize/fitting.hpp"

namespace cubesim::study {
namespace {

std::vector<DesignPoint> narrowed(std::vector<DesignPoint> points, std::optional<double> most) {
  const auto lanes = [](const DesignPoint& point) { return point.settings().sim.pipelines; };
  std::map<std::string, std::set<std::optional<int>>> widths;
  for (const DesignPoint& point : points) {
    auto& own = widths[point.machine];
    if (!point.held_out && (!most || lanes(point) <= most)) own.insert(lanes(point));
  }
  for (const auto& [machine, own] : widths) {
    if (own.size() < 2)
      throw InputError("--max-pipelines: it leaves {} too few widths for a fit", machine);
  }
  std::erase_if(points, [&](const DesignPoint& point) { return most && lanes(point) > most; });
  return points;
}

Scans read_scans(const std::vector<std::string>& names, const RunContext& context) {
  Scans scans;
  for (const std::string& name : names) {
    // The measurements fork, so nothing before them may use a thread.
    const auto source = io::open_source({name}, {}, {.threads = 1, .warn = context.warn});
    const Volume& step = source->load(0);
    auto copy = std::make_shared<Volume>(step.size, step.spacing, step.range);
    std::ranges::copy(step.voxels.span(), copy->voxels.span().begin());
    scans[name] = std::move(copy);
  }
  return scans;
}

void measure_all(std::vector<MeasuredPoint>& points, const Toolflow& flow,
                 const RunContext& context) {
  const auto work = [&](std::size_t index) -> Child::Parts {
    return {io::to_json(measure(points[index].design, points[index].trials, flow))};
  };
  std::size_t ended = 0;
  const auto on_end = [&](std::size_t index, Child& child) {
    const std::string label = points[index].design.label();
    try {
      points[index].figures = io::statistics_from_json(child.result().front());
    } catch (const RunError& error) {
      throw RunError("{}: {}", label, error.what());
    }
    hdl::print_notice(fmt::format("Measured {}, {} of {}", label, ++ended, points.size()));
  };
  ChildPool{context.threads, work, on_end}.run(points.size());
}

/// The estimates are those of ordinary runs with the new coefficients.
FitError compare_with_runs(const MeasuredPoint& point, const std::filesystem::path& coefficients,
                           io::CsvTable& table) {
  FitError error{point.design.label(), point.design.held_out, 0, 0, 0, 0, true};
  for (std::size_t index = 0; index < point.trials.size(); ++index) {
    Settings settings = point.design.settings(point.trials[index].assignments);
    settings.cost.coefficients = coefficients.string();
    const Statistics run = point.trials[index].run_in_child(settings);
    const double joules = point.logic_joules(index, run);
    const double energy_error = run.number("energy.logic_joules") / joules - 1;
    const double mm2 = point.total("area_um2") / 1e6;
    error.area = run.number("area.logic_mm2") / mm2 - 1;
    error.clock = run.number("clock.max_mhz") / point.max_mhz() - 1;
    error.mean_energy += std::abs(energy_error) / static_cast<double>(point.trials.size());
    if (std::abs(energy_error) > std::abs(error.worst_energy)) error.worst_energy = energy_error;
    error.memory_bits_equal = run.number("area.sram_bits") == point.total("memory_bits");

    Statistics row;
    row.add("design", error.design, "", "");
    row.add("held_out", point.design.held_out ? "yes" : "no", "", "");
    row.add("input", point.trials[index].input, "", "");
    row.add("settings", point.design.assignments + " " + point.trials[index].assignments, "", "");
    row.add("cycles", run.number("cycles"), "", "");
    for (const auto& [name, measured] : {std::pair{"area.logic_mm2", mm2},
                                         {"area.sram_bits", point.total("memory_bits")},
                                         {"clock.max_mhz", point.max_mhz()},
                                         {"energy.logic_joules", joules}}) {
      row.add(fmt::format("measured.{}", name), measured, "", "");
      row.add(fmt::format("estimated.{}", name), run.number(name), "", "");
    }
    table.add(row);
  }
  return error;
}

}  // namespace

std::vector<FitError> characterize(const Characterization& what,
                                   const std::filesystem::path& folder, const RunContext& context) {
  const std::vector<DesignPoint> designs =
      narrowed(design_points(what.machine, what.validate), what.max_pipelines);
  const Toolflow flow{what.sources, what.library, synth::read_cell_models(what.library),
                      folder / "work"};
  std::vector<std::string> libraries;
  libraries.reserve(what.library.files.size());
  for (const std::filesystem::path file : what.library.files)
    libraries.push_back(file.filename().string());
  cost::Coefficients coefficients{
      fmt::format("{}", fmt::join(libraries, ", ")),
      {what.node_nm, flow.cells.volts},
      what.sram_table ? cost::fit_sram(*what.sram_table) : cost::load_coefficients("").sram};
  const Scans scans = read_scans(what.scans, context);
  PendingFile coefficients_file(folder / "coefficients.json");
  PendingFile errors_file(folder / "errors.csv");

  std::vector<MeasuredPoint> points;
  points.reserve(designs.size());
  for (const DesignPoint& design : designs) points.push_back({design, trials_for(design, scans)});
  measure_all(points, flow, context);
  for (const MeasuredPoint& point : points) {
    const std::string& machine = point.design.machine;
    if (!coefficients.machines.contains(machine))
      coefficients.machines[machine] = fit_machine(machine, points);
  }
  coefficients_file.write(coefficients.to_json());

  io::CsvTable table;
  std::vector<FitError> errors;
  errors.reserve(points.size());
  for (const MeasuredPoint& point : points)
    errors.push_back(compare_with_runs(point, coefficients_file.temporary(), table));
  errors_file.write(table.text());
  errors_file.commit();
  coefficients_file.commit();
  return errors;
}

}  // namespace cubesim::study
