#include "study/characterize/measurement.hpp"

#include "base/child.hpp"
#include "base/digest.hpp"
#include "base/error.hpp"
#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "cosim/recorder.hpp"
#include "cost/terms.hpp"
#include "io/input_file.hpp"
#include "io/json_reader.hpp"
#include "io/json_writer.hpp"
#include "study/chip.hpp"
#include "synth/gates/gate_simulator.hpp"
#include "synth/synthesize.hpp"

namespace cubesim::study {
namespace {

/// The file's figures if it was made with this fingerprint, and otherwise new ones.
Statistics kept_or_made(const std::filesystem::path& file, const Digest& digest,
                        const std::function<Statistics()>& make) {
  try {
    Statistics kept = io::statistics_from_json(io::read_text(file, io::kMaxTextBytes));
    if (kept.has("fingerprint") && kept.text("fingerprint") == digest.text()) return kept;
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): it is missing or damaged.
  }
  Statistics made = make();
  made.add("fingerprint", digest.text(), "", "");
  write_whole_file(file, io::to_json(made));
  return made;
}

Statistics synthesis_figures(const synth::Design& design, const Toolflow& flow) {
  std::string blif;
  std::vector<synth::Estimate> units = synth::synthesize(design, flow.library, &blif);
  const auto area = [](const synth::Estimate& unit) { return unit.mapped ? unit.mapped->area : 0; };
  const auto period = [](const synth::Estimate& unit) {
    return unit.mapped ? 1000 / unit.mapped->max_mhz : 0;
  };
  Statistics figures;
  const auto add = [&](const std::string& name, double um2, double ns, double bits) {
    figures.add("units." + name + ".area_um2", um2, "", "");
    figures.add("units." + name + ".period_ns", ns, "", "");
    figures.add("units." + name + ".memory_bits", bits, "", "");
  };
  const synth::Estimate whole = units.back();
  units.pop_back();
  double area_between = area(whole);
  double slowest = 0;
  for (const synth::Estimate& unit : units) {
    add(unit.name, area(unit), period(unit), unit.memory_bits);
    area_between -= area(unit);
    slowest = std::max(slowest, period(unit));
  }
  // The paths that end between the units show only if they are the slowest of all.
  add(cost::kChannelsUnit, area_between, period(whole) > slowest ? period(whole) : 0, 0);
  figures.add("netlist", blif, "", "");
  return figures;
}

hdl::PortTrace record_trial(const DesignPoint& point, const Trial& trial,
                            const synth::Design& design) {
  const Child::Parts parts =
      Child([&] {
        hdl::PortTrace trace;
        cosim::record_ports(
            cosim::module_of({design.sources, design.folder, design.top.module, design.parameters}),
            trace);
        Settings settings =
            point.settings(trial.assignments + " engine=rtl cost.coefficients=none");
        (void)trial.run(settings);
        Child::Parts answer = {std::move(trace.records)};
        for (const hdl::PortTrace::Port& port : trace.ports)
          answer.push_back(fmt::format("{} {:d} {}", port.name, port.is_input, port.bits));
        return answer;
      }).result();
  hdl::PortTrace trace;
  trace.records = parts.front();
  for (const std::string& port : std::span(parts).subspan(1)) {
    const std::vector<std::string> words = split(port, " ");
    trace.add_port(words[0], words[1] == "1", std::stoi(words[2]));
  }
  return trace;
}

Statistics gate_level_figures(const DesignPoint& point, const std::vector<Trial>& trials,
                              const synth::Design& design, const std::string& blif,
                              const synth::CellModels& cells) {
  std::vector<hdl::PortTrace> traces;
  traces.reserve(trials.size());
  for (const Trial& trial : trials) traces.push_back(record_trial(point, trial, design));
  const synth::Circuit circuit(synth::Netlist(blif, design.top.module, design.units, cells),
                               cells.volts);
  const auto switching = synth::simulate_gates(circuit, traces);
  Statistics figures;
  for (std::size_t unit = 0; unit < circuit.units.size(); ++unit) {
    const std::string name =
        unit < design.units.size() ? design.units[unit].name : cost::kChannelsUnit;
    figures.add("units." + name + ".clock_joules", circuit.units[unit].clock_joules, "", "");
    figures.add("units." + name + ".leakage_watts", circuit.units[unit].leakage_watts, "", "");
    for (std::size_t trial = 0; trial < trials.size(); ++trial) {
      const std::string prefix = fmt::format("trials.{}.{}.", trial, name);
      figures.add(prefix + "joules", switching[trial][unit].joules, "", "");
      figures.add(prefix + "reads", switching[trial][unit].memory_reads, "", "");
      figures.add(prefix + "writes", switching[trial][unit].memory_writes, "", "");
    }
  }
  return figures;
}

}  // namespace

Statistics measure(const DesignPoint& point, const std::vector<Trial>& trials,
                   const Toolflow& flow) {
  const synth::Design design =
      design_of(chip_for(point.machine, point.settings(), std::nullopt), flow.sources);
  Digest digest;
  digest.add(flow.library.joined)
      .add(hdl::Design(design.sources, design.folder, design.top.module, design.parameters)
               .fingerprint());
  const Statistics synthesized = kept_or_made(flow.folder / (point.label() + ".synth.json"), digest,
                                              [&] { return synthesis_figures(design, flow); });
  for (const Trial& trial : trials) {
    digest.add(trial.input).add(trial.assignments);
    if (trial.volume) digest.add_all<Voxel>(trial.volume->voxels.span());
  }
  Statistics figures = kept_or_made(flow.folder / (point.label() + ".gates.json"), digest, [&] {
    return gate_level_figures(point, trials, design, synthesized.text("netlist"), flow.cells);
  });
  for (const Statistic& figure : synthesized.all()) {
    if (figure.name.starts_with("units."))
      figures.add(figure.name, synthesized.number(figure.name), "", "");
  }
  return figures;
}

}  // namespace cubesim::study
