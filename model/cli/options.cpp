#include "cli/options.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"
#include "params/presets.hpp"
#include "params/toml.hpp"

namespace cubesim::cli {
namespace {

void apply_trace(const Options& options, sim::TraceSettings& trace) {
  if (!options.trace) {
    if (options.trace_window) throw InputError("--trace-window needs --trace FILE");
    return;
  }
  trace.file = *options.trace;
  const std::string extension = lower_case(trace.file.extension().string());
  if (extension != ".vcd" && extension != ".fst") {
    throw InputError("--trace: '{}' must end in .vcd or .fst", *options.trace);
  }
  if (!options.trace_window) return;
  const std::vector<std::string> ends = split(*options.trace_window, ":");
  const auto cycle = [](const std::string& text, sim::Cycle if_empty) {
    return text.empty() ? if_empty : parse_number<sim::Cycle>(text);
  };
  const auto from = cycle(ends.front(), 0);
  const auto to = cycle(ends.back(), sim::kNever);
  if (ends.size() != 2 || !from || !to || *from >= *to) {
    throw InputError("--trace-window: expected cycles FROM:TO, with FROM below TO, and found '{}'",
                     *options.trace_window);
  }
  trace.from = *from;
  trace.to = *to;
}

}  // namespace

study::Settings settings_from(const Options& options) {
  study::Settings settings;
  const params::Table table = settings.table();
  if (options.preset) params::apply_preset(table, *options.preset);
  for (const std::string& file : options.configs) {
    params::apply_toml(
        table, io::naming_file(file, [&] { return io::read_text(file, kMaxConfigBytes); }), file);
  }
  for (const std::string& assignment : options.assignments) {
    params::apply_assignment(table, assignment);
  }
  if (options.arch) table.set("arch", *options.arch);
  if (options.engine) table.set("engine", *options.engine);
  if (options.worst_view) table.set("view.search", "worst");
  if (options.rtl) settings.rtl_units = split(*options.rtl, ",");
  settings.check = options.check;
  if (options.rtl_dir) settings.rtl_sources = hdl::Sources(*options.rtl_dir);
  apply_trace(options, settings.sim.trace);
  if (options.address_trace) {
    if (options.address_trace->empty()) throw InputError("--address-trace needs a file's name");
    settings.memory.trace.file = *options.address_trace;
  }
  return settings;
}

study::Settings run_settings_from(const Options& options) {
  study::Settings settings = settings_from(options);
  if (!options.rtl_dir || settings.rtl_choice().any()) return settings;
  if (options.engine || settings.engine != "systemc") {
    throw InputError(
        "--rtl-dir: the {} engine runs no Verilog; use --engine rtl, --rtl UNIT or --check",
        settings.engine);
  }
  settings.engine = "rtl";
  return settings;
}

study::Job job_from(const Options& options, study::Job::Kind kind) {
  return {kind,
          options.inputs,
          options.mesh,
          options.clip,
          options.into,
          options.surface,
          run_settings_from(options)};
}

}  // namespace cubesim::cli
