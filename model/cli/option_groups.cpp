#include "cli/option_groups.hpp"

namespace cubesim::cli {
namespace {

void add_seconds(Command& command, const std::string& name, std::optional<double>& field,
                 const std::string& help) {
  command.number(name, field, "SECONDS", 0, params::kLongestSlurmWait, help);
}

void add_slurm_options(Command& command) {
  std::vector<std::string>& words = command.options.slurm.sbatch;
  for (const params::SlurmKey& key : params::kSlurmKeys) {
    command.custom(
        std::string("--") + key.name,
        [&words, key](const std::string& text) { words.push_back(key.sbatch + text); },
        key.placeholder, "For Slurm, for each point");
  }
  command.repeated("--sbatch", words, "OPTION", "Any other, such as --sbatch=--constraint=avx2");
  add_seconds(command, "--latency-wait", command.options.slurm.latency_wait,
              "How late a task's files may reach this computer (default: 120)");
  add_seconds(command, "--retry-time", command.options.slurm.retry_time,
              "How long a busy Slurm is tried again (default: 600)");
  command.flag("--collect", command.options.collect,
               "Gather what Slurm has finished, and submit nothing");
  command.flag("--detach", command.options.detach, "Submit to Slurm, and do not wait")
      .excludes("--collect");
}

}  // namespace

void add_parameter_options(Command& command) {
  command.text("--preset", command.options.preset, "NAME",
               "A named machine; `cubesim params` lists them");
  command.repeated("--config", command.options.configs, "FILE.toml",
                   "Parameters, applied after the preset");
  command.repeated("--set", command.options.assignments, "KEY=VALUE",
                   "One parameter, applied after those");
}

void add_output(Command& command) {
  command.word("-o,--output", command.options.output, "Folder for the results (default: out)")
      .placeholder("DIR");
}

void add_threads(Command& command) {
  command.count("--threads", command.options.threads, "Host threads (default: all cores)");
}

void add_host_options(Command& command) {
  add_threads(command);
  command.word("--simd", command.options.simd, "auto (default), avx512, avx2 or scalar")
      .placeholder("NAME");
}

void add_result_options(Command& command) {
  add_output(command);
  add_parameter_options(command);
  add_host_options(command);
}

void add_report_options(Command& command) {
  command.number("--target-fps", command.options.target_fps, "RATE", 1e-9, 1e15,
                 "Judge by this rate, and name the smallest configurations that reach it");
  command.repeated("--synth", command.options.synth_folders, "DIR", "Areas from `cubesim synth`");
}

Argument add_no_report(Command& command) {
  return command.flag("--no-report", command.options.no_report, "Do not write report.html");
}

void add_explain(Command& command) {
  command.flag("--explain", command.options.explain, "Print every statistic with its meaning");
}

void add_rtl_dir(Command& command) {
  command.text("--rtl-dir", command.options.rtl_dir, "DIR",
               "Your own Verilog, laid out like rtl/, in place of cubesim's");
}

void add_run_options(Command& command, const std::string& engines) {
  add_result_options(command);
  add_explain(command);
  command.text("--engine", command.options.engine, "NAME", engines);
  command.text("--rtl", command.options.rtl, "UNIT,...",
               "Run these units as Verilog inside the SystemC model");
  add_rtl_dir(command);
  command.flag("--check", command.options.check,
               "Run model and Verilog in lockstep, and stop at a difference");
  command.text("--trace", command.options.trace, "FILE", "Write a waveform, .vcd or .fst");
  command.text("--trace-window", command.options.trace_window, "FROM:TO",
               "Cycles to trace; TO is left out");
  command.text("--address-trace", command.options.address_trace, "FILE",
               "Write one module's bursts for DRAMsim3 or Ramulator 2");
}

void add_scene_options(Command& command, const std::string& other_volumes) {
  command
      .words("VOLUME", command.options.inputs,
             "A NRRD, NIfTI, MetaImage, DICOM, VTK, VTI, TIFF, .npy, .dat or raw file, a "
             "series of them, a folder of DICOM files or of slices, or builtin:NAME:N" +
                 other_volumes)
      .required();
  command.text("--mesh", command.options.mesh, "MESH", "Mix this mesh into the volume");
  command.text("--clip", command.options.clip, "MESH", "Clip the volume by this closed mesh");
}

void add_execution_options(Command& command) {
  command.count("--jobs", command.options.jobs, "Points at once (default: all cores)");
  command.word("--executor", command.options.executor, "Where points run (default: local)")
      .one_of({"local", "slurm"});
  add_slurm_options(command);
}

void add_cell_options(Command& command, const std::string& library) {
  command.repeated("--liberty", command.options.liberty, "FILE.lib",
                   library + " (default: OSU's 180 nm cells, if installed)");
  command.repeated("--dont-use", command.options.dont_use, "PATTERN",
                   "Cells to leave out, such as '*X1'");
  add_rtl_dir(command);
}

}  // namespace cubesim::cli
