// The only file that includes CLI11, which is slow to compile.
#include "cli/command_line.hpp"

#include <CLI/CLI.hpp>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"

namespace cubesim::cli {
namespace {

void add_text(CLI::App& command, const std::string& name, std::optional<std::string>& field,
              const std::string& placeholder, const std::string& help) {
  command
      .add_option_function<std::string>(
          name, [&field](const std::string& text) { field = text; }, help)
      ->type_name(placeholder);
}

void add_parameter_options(CLI::App& command, Options& options) {
  add_text(command, "--preset", options.preset, "NAME",
           "A named machine; `cubesim params` lists them");
  command.add_option("--config", options.configs, "Parameters, applied after the preset")
      ->type_name("FILE.toml")
      ->allow_extra_args(false)
      ->take_all();
  command
      .add_option_function<std::string>(
          "--set", [&options](const std::string& text) { options.assignments.push_back(text); },
          "One parameter, applied after those; can be repeated")
      ->type_name("KEY=VALUE")
      ->trigger_on_parse();
}

void add_result_options(CLI::App& command, Options& options) {
  command.add_option("-o,--output", options.output, "Folder for the results (default: out)")
      ->type_name("DIR");
  add_parameter_options(command, options);
  command
      .add_option_function<int>(
          "--threads", [&options](int count) { options.threads = count; },
          "Host threads (default: all cores)")
      ->check(CLI::Range(1, 4096));
  command.add_option("--simd", options.simd, "auto (default), avx512, avx2 or scalar")
      ->type_name("NAME");
}

void add_explain(CLI::App& command, Options& options) {
  command.add_flag("--explain", options.explain, "Print every statistic with its meaning");
}

void add_run_options(CLI::App& command, Options& options) {
  add_result_options(command, options);
  add_explain(command, options);
  add_text(command, "--engine", options.engine, "NAME", "systemc (default), functional or rtl");
  add_text(command, "--rtl", options.rtl, "UNIT,...",
           "Run these units as Verilog inside the SystemC model");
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
                  "A NRRD, NIfTI or raw file, a series of them, or builtin:NAME:N")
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

void declare(CLI::App& app, Options& options) {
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
  add_run_options(render, options);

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
  add_run_options(voxelize, options);

  CLI::App& compare = add_command(
      app, "compare", "Draw one scene on several architectures", compare_command, options,
      "  cubesim compare builtin:phantom:48 --arch cube3,slices-3d --set image.size=128");
  add_scene_options(compare, options);
  add_text(compare, "--arch", options.arch, "A,B,...",
           "The architectures (default: all that can draw it)");
  add_text(compare, "--engine", options.engine, "NAME", "systemc (default) or functional");
  add_result_options(compare, options);

  CLI::App& synth = add_command(app, "synth", "Estimate the Verilog's area and highest clock",
                                synth_command, options, "  cubesim synth trilin --set pipelines=2");
  synth.add_option("UNIT", options.input, "A unit, cube3 or voxelizer (default: both machines)");
  add_text(synth, "--liberty", options.liberty, "FILE.lib",
           "Cell library (default: OSU's 180 nm cells)");
  add_result_options(synth, options);
  add_explain(synth, options);

  CLI::App& info = add_command(app, "info", "Describe a file", info_command, options,
                               "  cubesim info builtin:phantom:64 --json");
  info.add_option("FILE", options.inputs, "A volume, a series of them, or a mesh")->required();
  info.add_flag("--json", options.json, "Print JSON");
  add_parameter_options(info, options);

  CLI::App& params =
      add_command(app, "params", "List the parameters: default, unit, range, meaning",
                  params_command, options, "  cubesim params view");
  params.add_option("PREFIX", options.input, "Only the keys that start with this");
  params.add_flag("--markdown", options.markdown, "Print a Markdown table");
  add_parameter_options(params, options);
}

void check_command_name(CLI::App& app, const std::string& word) {
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  if (word.starts_with('-') || std::ranges::find(names, word) != names.end()) return;
  throw InputError("unknown command '{}'; did you mean '{}'?", word, nearest(word, names));
}

}  // namespace

void run_command_line(int argc, char** argv) {
  CLI::App app("A cycle-accurate simulator of volume-graphics hardware", "cubesim");
  app.set_version_flag("--version", "cubesim " CUBESIM_VERSION);
  app.footer("Examples:\n  cubesim render builtin:phantom:128\n  cubesim render --help");
  app.require_subcommand(1);
  Options options;
  declare(app, options);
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
