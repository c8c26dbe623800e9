#include "cli/options.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"
#include "params/presets.hpp"
#include "params/toml.hpp"
#include "study/sweep/execution.hpp"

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

void apply_parameters(const Options& options, const params::Table& table) {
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
}

}  // namespace

study::Settings settings_from(const Options& options) {
  study::Settings settings;
  const params::Table table = settings.table();
  apply_parameters(options, table);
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

std::set<std::string> keys_set_by(const Options& options) {
  study::Settings settings;
  const params::Table table = settings.table();
  std::set<std::string> keys;
  params::Table watched;
  for (params::Parameter parameter : table.all()) {
    parameter.set = [&keys, key = parameter.key, set = parameter.set](const params::Value& value) {
      set(value);
      keys.insert(key);
    };
    watched.add(std::move(parameter));
  }
  apply_parameters(options, watched);
  return keys;
}

study::Execution execution_from(const Options& options, const params::SlurmOptions& from_file,
                                bool fixes_threads) {
  const params::SlurmOptions& own = options.slurm;
  if (options.executor != "slurm") {
    if (!own.sbatch.empty() || own.latency_wait || own.retry_time || options.detach ||
        options.collect) {
      throw InputError(
          "--partition, --account, --qos, --time, --memory, --sbatch, --latency-wait, "
          "--retry-time, --detach and --collect need --executor slurm");
    }
    return {options.jobs, std::nullopt, !options.jobs && !fixes_threads};
  }
  study::SlurmSettings slurm;
  for (const params::SlurmOptions& given : {from_file, own}) {
    for (const std::string& option : study::sbatch_options(given.sbatch))
      slurm.sbatch.push_back(option);
    slurm.latency_wait = given.latency_wait.value_or(slurm.latency_wait);
    slurm.retry_time = given.retry_time.value_or(slurm.retry_time);
  }
  slurm.detach = options.detach;
  slurm.collect = options.collect;
  return {options.jobs, slurm};
}

}  // namespace cubesim::cli
