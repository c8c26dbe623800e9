// The only file that includes CLI11, which is slow to compile.
#include "cli/command_line.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <CLI/CLI.hpp>

#include <cmath>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"
#include "study/reproduce/reproduce.hpp"

namespace cubesim::cli {
namespace {

void add_text(CLI::App& command, const std::string& name, std::optional<std::string>& field,
              const std::string& placeholder, const std::string& help) {
  command
      .add_option_function<std::string>(
          name, [&field](const std::string& text) { field = text; }, help)
      ->type_name(placeholder);
}

void add_number(CLI::App& command, const std::string& name, std::optional<double>& field,
                const std::string& placeholder, double least, double most,
                const std::string& help) {
  command
      .add_option_function<double>(
          name,
          [&field, name](double number) {
            if (std::isnan(number)) throw InputError("{}: it must be a number", name);
            field = number;
          },
          help)
      ->type_name(placeholder)
      ->check(CLI::Range(least, most).description(""));
}

void add_repeated(CLI::App& command, const std::string& name, std::vector<std::string>& field,
                  const std::string& placeholder, const std::string& help) {
  command
      .add_option_function<std::string>(
          name, [&field](const std::string& text) { field.push_back(text); },
          help + "; can be repeated")
      ->type_name(placeholder)
      ->trigger_on_parse();
}

void add_parameter_options(CLI::App& command, Options& options) {
  add_text(command, "--preset", options.preset, "NAME",
           "A named machine; `cubesim params` lists them");
  add_repeated(command, "--config", options.configs, "FILE.toml",
               "Parameters, applied after the preset");
  add_repeated(command, "--set", options.assignments, "KEY=VALUE",
               "One parameter, applied after those");
}

void add_output(CLI::App& command, Options& options) {
  command.add_option("-o,--output", options.output, "Folder for the results (default: out)")
      ->type_name("DIR");
}

void add_threads(CLI::App& command, Options& options) {
  command
      .add_option_function<int>(
          "--threads", [&options](int count) { options.threads = count; },
          "Host threads (default: all cores)")
      ->check(CLI::Range(1, 4096));
}

void add_host_options(CLI::App& command, Options& options) {
  add_threads(command, options);
  command.add_option("--simd", options.simd, "auto (default), avx512, avx2 or scalar")
      ->type_name("NAME");
}

void add_result_options(CLI::App& command, Options& options) {
  add_output(command, options);
  add_parameter_options(command, options);
  add_host_options(command, options);
}

void add_report_options(CLI::App& command, Options& options) {
  add_number(command, "--target-fps", options.target_fps, "RATE", 1e-9, 1e15,
             "Judge by this rate, and name the smallest configurations that reach it");
  add_repeated(command, "--synth", options.synth_folders, "DIR", "Areas from `cubesim synth`");
}

CLI::Option* add_no_report(CLI::App& command, Options& options) {
  return command.add_flag("--no-report", options.no_report, "Do not write report.html");
}

void add_explain(CLI::App& command, Options& options) {
  command.add_flag("--explain", options.explain, "Print every statistic with its meaning");
}

void add_rtl_dir(CLI::App& command, Options& options) {
  add_text(command, "--rtl-dir", options.rtl_dir, "DIR",
           "Your own Verilog, laid out like rtl/, in place of cubesim's");
}

void add_run_options(CLI::App& command, Options& options, const std::string& engines) {
  add_result_options(command, options);
  add_explain(command, options);
  add_text(command, "--engine", options.engine, "NAME", engines);
  add_text(command, "--rtl", options.rtl, "UNIT,...",
           "Run these units as Verilog inside the SystemC model");
  add_rtl_dir(command, options);
  command.add_flag("--check", options.check,
                   "Run model and Verilog in lockstep, and stop at a difference");
  add_text(command, "--trace", options.trace, "FILE", "Write a waveform, .vcd or .fst");
  add_text(command, "--trace-window", options.trace_window, "FROM:TO",
           "Cycles to trace; TO is left out");
  add_text(command, "--address-trace", options.address_trace, "FILE",
           "Write one module's bursts for DRAMsim3 or Ramulator 2");
}

void add_scene_options(CLI::App& command, Options& options) {
  command
      .add_option("VOLUME", options.inputs,
                  "A NRRD, NIfTI, MetaImage, DICOM, VTK, VTI, TIFF, .npy, .dat or raw file, a "
                  "series of them, a folder of DICOM files or of slices, or builtin:NAME:N")
      ->required();
  add_text(command, "--mesh", options.mesh, "MESH", "Mix this mesh into the volume");
  add_text(command, "--clip", options.clip, "MESH", "Clip the volume by this closed mesh");
}

CLI::App& add_command(CLI::App& app, const std::string& name, const std::string& purpose,
                      void (*command)(const Options&), const Options& options,
                      const std::string& examples) {
  return *app.add_subcommand(name, purpose)
              ->footer("Examples:\n" + examples)
              ->callback([command, &options] { command(options); });
}

void declare_jobs(CLI::App& app, Options& options) {
  CLI::App& render = add_command(
      app, "render", "Render a volume, and measure the machine that does it", render_command,
      options,
      "  cubesim render builtin:phantom:128 --set view.azimuth=30 --set pipelines=32\n"
      "  cubesim render builtin:phantom:64 --preset volumepro --set memory.timing=pc133\n"
      "  cubesim render builtin:sphere:64 --trace out/wave.fst --trace-window 0:500");
  add_scene_options(render, options);
  add_text(render, "--arch", options.arch, "NAME",
           "cube3 (default), cube4, raycast, slices-2d, slices-3d, sweep-planes or marching-cubes");
  add_text(render, "--export", options.surface, "FILE",
           "Write marching cubes' surface, as .ply or .obj");
  render.get_option("VOLUME")->description(render.get_option("VOLUME")->get_description() +
                                           ", or with --engine timing a size such as 256x256x113");
  render.add_flag("--worst-view", options.worst_view,
                  "Find the slowest view direction, and give its run");
  add_run_options(render, options, "systemc (default), timing, functional or rtl");

  CLI::App& voxelize = add_command(
      app, "voxelize", "Turn a mesh into a volume, and measure the Cube-4 pipeline that does it",
      voxelize_command, options,
      "  cubesim voxelize builtin:sphere-3 --set voxelizer.size=128 --set voxelizer.fill=true\n"
      "  cubesim voxelize builtin:sphere-3 --set voxelizer.size=32 --engine rtl --check");
  voxelize
      .add_option("MESH", options.inputs, "An OBJ, STL, PLY, OFF or glTF file, or builtin:NAME")
      ->expected(1)
      ->allow_extra_args(false)
      ->required();
  add_text(voxelize, "--into", options.into, "VOLUME", "Voxelize into a copy of this scan");
  add_run_options(voxelize, options, "systemc (default), functional or rtl");
}

void add_seconds(CLI::App& command, const std::string& name, std::optional<double>& field,
                 const std::string& help) {
  add_number(command, name, field, "SECONDS", 0, params::kLongestSlurmWait, help);
}

void add_slurm_options(CLI::App& sweep, Options& options) {
  std::vector<std::string>& words = options.slurm.sbatch;
  for (const params::SlurmKey& key : params::kSlurmKeys) {
    sweep
        .add_option_function<std::string>(
            std::string("--") + key.name,
            [&words, key](const std::string& text) { words.push_back(key.sbatch + text); },
            "For Slurm, for each point")
        ->type_name(key.placeholder);
  }
  add_repeated(sweep, "--sbatch", words, "OPTION", "Any other, such as --sbatch=--constraint=avx2");
  add_seconds(sweep, "--latency-wait", options.slurm.latency_wait,
              "How late a task's files may reach this computer (default: 120)");
  add_seconds(sweep, "--retry-time", options.slurm.retry_time,
              "How long a busy Slurm is tried again (default: 600)");
  sweep
      .add_flag("--collect", options.collect, "Gather what Slurm has finished, and submit nothing")
      ->excludes(sweep.add_flag("--detach", options.detach, "Submit to Slurm, and do not wait"));
}

void add_execution_options(CLI::App& command, Options& options) {
  command
      .add_option_function<int>(
          "--jobs", [&options](int count) { options.jobs = count; },
          "Points at once (default: all cores)")
      ->check(CLI::Range(1, 4096));
  command.add_option("--executor", options.executor, "Where points run (default: local)")
      ->check(CLI::IsMember({"local", "slurm"}));
  add_slurm_options(command, options);
}

void declare_explore(CLI::App& app, Options& options) {
  CLI::App& explore = add_command(
      app, "explore", "Find the smallest or coolest machine that reaches a rate", explore_command,
      options, "  cubesim explore 32 --target-fps 2000 --arch cube4 -o out/explored");
  explore.add_option("INPUT", options.inputs, "A volume, a size such as 256x256x113, or a mesh")
      ->required();
  add_number(explore, "--target-fps", options.target_fps, "RATE", 1e-9, 1e15,
             "Frames a second, from any side");
  add_number(explore, "--target-seconds", options.target_seconds, "SECONDS", 1e-15, 1e9,
             "Or the longest that a frame, or voxelizing the mesh, may take");
  explore.get_option("--target-seconds")->excludes("--target-fps");
  explore.add_option("--minimize", options.minimize, "What a machine costs (default: area)")
      ->check(CLI::IsMember({"area", "power"}));
  add_repeated(explore, "--vary", options.vary, "KEY[=VALUES]",
               "Search this key, with values as for sweep, in place of arch, pipelines, clock.mhz, "
               "memory.mapping, memory.layout and sections.width; those six need no values");
  add_text(explore, "--arch", options.arch, "NAME", "cube3 or cube4 (default: both)");
  add_text(explore, "--into", options.into, "VOLUME", "Voxelize into a copy of this scan");
  add_output(explore, options);
  add_parameter_options(explore, options);
  add_execution_options(explore, options);
  add_no_report(explore, options);
}

void declare_sweep(CLI::App& app, Options& options) {
  CLI::App& sweep = add_command(app, "sweep", "Run render or voxelize over ranges of parameters",
                                sweep_command, options,
                                "  cubesim sweep --vary pipelines=1:16:x2 --vary view.azimuth=0,45 "
                                "-- render builtin:phantom:32");
  sweep.add_option("COMMAND", options.inputs, "After --: render VOLUME ... or voxelize MESH ...");
  add_repeated(sweep, "--vary", options.vary, "KEY=VALUES",
               "A,B,... or FROM:TO:STEP or FROM:TO:xFACTOR, for a parameter, input or preset");
  add_text(sweep, "--file", options.sweep_file, "FILE.toml", "The command and what to vary");
  add_output(sweep, options);
  add_execution_options(sweep, options);
  add_report_options(sweep, options);
  add_no_report(sweep, options)->excludes("--target-fps", "--synth");

  // What each of Slurm's tasks runs. An empty group keeps it out of the help.
  CLI::App& task = *add_command(app, "sweep-task", "", sweep_task_command, options, "").group("");
  task.add_option("TASKS", options.input)->required();
  task.add_option("INDEX", options.task)->required();
}

void declare_studies(CLI::App& app, Options& options) {
  CLI::App& compare = add_command(
      app, "compare", "Draw one scene on several architectures", compare_command, options,
      "  cubesim compare builtin:phantom:48 --arch cube3,slices-3d --set image.size=128");
  add_scene_options(compare, options);
  add_text(compare, "--arch", options.arch, "A,B,...",
           "The architectures (default: all that can draw it)");
  add_text(compare, "--engine", options.engine, "NAME", "systemc (default) or functional");
  add_result_options(compare, options);

  declare_sweep(app, options);
  declare_explore(app, options);

  CLI::App& report = add_command(
      app, "report", "Write report.html for a folder of results", report_command, options,
      "  cubesim render builtin:phantom:32 -o out/run\n  cubesim report out/run");
  report
      .add_option("DIR", options.input,
                  "From render, voxelize, compare, sweep, explore, replay or reproduce")
      ->required();
  add_report_options(report, options);

  CLI::App& reproduce =
      add_command(app, "reproduce", "Run the papers' experiments again", reproduce_command, options,
                  "  cubesim reproduce gradient-error");
  reproduce.add_option(
      "EXPERIMENT", options.input,
      fmt::format("{} (default: all)", fmt::join(study::experiment_names(), ", ")));
  add_repeated(reproduce, "--data", options.data, "PATH",
               "A public data set, or a folder with some");
  add_output(reproduce, options);
  add_host_options(reproduce, options);
}

void declare_export(CLI::App& app, Options& options) {
  CLI::App& command = add_command(
      app, "export", "Write the Verilog with a testbench that needs no cubesim", export_command,
      options, "  cubesim export builtin:sphere-2 --set voxelizer.size=16 -o out/bench");
  command.add_option("INPUT", options.inputs, "A volume to render, or a mesh to voxelize")
      ->required();
  add_text(command, "--arch", options.arch, "NAME", "For a volume: cube3 (default) or cube4");
  add_rtl_dir(command, options);
  add_result_options(command, options);
  add_explain(command, options);
}

void declare_viewer(CLI::App& app, Options& options) {
  CLI::App& view =
      add_command(app, "view", "Turn a volume in a window, and watch the machine", view_command,
                  options, "  cubesim view builtin:phantom:128 --preset vg500");
  view.add_option("VOLUME", options.inputs,
                  "As for render, with any .iv files of objects; or a saved .iv scene")
      ->required();
  add_text(view, "--arch", options.arch, "NAME", "As for render");
  add_text(view, "--screenshot", options.screenshot, "FILE.png",
           "Draw once, save the window, and end");
  add_parameter_options(view, options);

  // What the viewer's node kit runs for each volume.
  CLI::App& serve = *add_command(app, "serve", "", serve_command, options, "").group("");
  serve.add_option("VOLUME", options.inputs)->required();
  add_host_options(serve, options);
}

void add_cell_options(CLI::App& command, Options& options, const std::string& library) {
  add_repeated(command, "--liberty", options.liberty, "FILE.lib",
               library + " (default: OSU's 180 nm cells, if installed)");
  add_repeated(command, "--dont-use", options.dont_use, "PATTERN",
               "Cells to leave out, such as '*X1'");
  add_rtl_dir(command, options);
}

void declare_characterize(CLI::App& app, Options& options) {
  CLI::App& command = add_command(
      app, "characterize",
      "Make the coefficients for area and energy, by synthesis and gate-level simulation",
      characterize_command, options, "  cubesim characterize voxelizer -o out/coefficients");
  command.add_option("MACHINE", options.input, "cube3, cube4 or voxelizer (default: all three)");
  add_cell_options(command, options, "Cell library, plain or gzipped");
  add_number(command, "--node", options.node_nm, "NM", 1, 10000,
             "The library's feature size, for the SRAM's figures");
  add_number(command, "--max-pipelines", options.max_pipelines, "N", 1, 4096,
             "Leave out the wider sizes, which take the most time and memory");
  add_text(command, "--sram", options.sram_table, "CACTI.csv", "A table of SRAMs to fit");
  CLI::Option* validate = command.add_flag("--validate", options.validate,
                                           "Check the fit at sizes and scenes that it did not see");
  add_repeated(command, "--scan", options.scans, "FILE",
               "A volume to validate on, beside the built-in ones; it is thinned to a size that "
               "gates can simulate");
  command.get_option("--scan")->needs(validate);
  add_output(command, options);
  add_threads(command, options);
}

void declare_tools(CLI::App& app, Options& options) {
  CLI::App& synth = add_command(app, "synth", "Estimate the Verilog's area and highest clock",
                                synth_command, options, "  cubesim synth trilin --set pipelines=2");
  synth.add_option("UNIT", options.input, "A unit, cube3, cube4 or voxelizer (default: all three)");
  add_cell_options(synth, options, "Cell library, plain or gzipped, or none");
  add_result_options(synth, options);
  add_explain(synth, options);

  declare_characterize(app, options);

  CLI::App& replay = add_command(
      app, "replay", "Run an address trace through one DRAM module", replay_command, options,
      "  cubesim render builtin:phantom:32 --set memory.timing=hbm2 --address-trace out/a.trace\n"
      "  cubesim replay out/a.trace --set memory.timing=hbm2 --set dram.scheduler=fr-fcfs");
  replay
      .add_option("TRACE", options.input,
                  "As for DRAMsim3 or Ramulator: a file, gzipped or not, or a pipe")
      ->required();
  add_output(replay, options);
  add_parameter_options(replay, options);
  add_explain(replay, options);

  CLI::App& info = add_command(app, "info", "Describe a file", info_command, options,
                               "  cubesim info builtin:phantom:64 --json");
  info.add_option("FILE", options.inputs, "A volume, a series of them, or a mesh")->required();
  info.add_flag("--json", options.json, "Print JSON");
  add_parameter_options(info, options);

  CLI::App& params =
      add_command(app, "params", "List the parameters: default, unit, range, meaning",
                  params_command, options, "  cubesim params view");
  params.add_option("PREFIX", options.input, "Only the keys that start with this");
  params.add_flag("--markdown", options.markdown, "Print a Markdown table")
      ->excludes(params.add_flag("--json", options.json, "Print JSON, with the presets"));
  add_parameter_options(params, options);
}

void check_command_name(CLI::App& app, const std::string& word) {
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  if (word.starts_with('-') || std::ranges::find(names, word) != names.end()) return;
  throw InputError("unknown command '{}'; did you mean '{}'?", word, nearest(word, names));
}

}  // namespace

Options parse_swept_command(const std::vector<std::string>& words, bool needs_input) {
  if (words.front() != "render" && words.front() != "voxelize")
    throw InputError("a sweep runs render or voxelize, not '{}'", words.front());
  CLI::App app;
  Options options;
  declare_jobs(app, options);
  CLI::App& command = *app.get_subcommand(words.front())->callback(nullptr);
  command.get_option(words.front() == "render" ? "VOLUME" : "MESH")->required(needs_input);
  try {
    app.parse(std::vector(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    throw InputError("{}: {}; see cubesim {} --help", words.front(), error.what(), words.front());
  }
  if (command.count("--output") > 0) throw InputError("-o: the sweep's folder goes before the --");
  return options;
}

void run_command_line(int argc, char** argv) {
  CLI::App app("A cycle-accurate simulator of volume-graphics hardware", "cubesim");
  app.set_version_flag("--version", "cubesim " CUBESIM_VERSION);
  app.footer("Examples:\n  cubesim render builtin:phantom:128\n  cubesim render --help");
  app.require_subcommand(1);
  Options options;
  declare_jobs(app, options);
  declare_studies(app, options);
  declare_viewer(app, options);
  declare_export(app, options);
  declare_tools(app, options);
  if (argc > 1) check_command_name(app, argv[1]);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
  } catch (const CLI::ParseError& error) {
    throw InputError("{}; see --help", error.what());
  }
}

}  // namespace cubesim::cli
