#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/option_groups.hpp"
#include "cli/summary.hpp"
#include "io/json_writer.hpp"
#include "io/meshes/mesh_reader.hpp"

namespace cubesim::cli {

namespace {

void describe_mesh(const Options& options) {
  const Console console(options);
  const Mesh mesh = io::read_mesh(options.inputs.front(), console.context());
  if (options.json) {
    fmt::print("{}", io::to_json(mesh));
    return;
  }
  const auto [low, high] = mesh.bounds();
  print_row("triangles", fmt::format("{}", mesh.triangles.size()));
  print_row("bounds", fmt::format("({:g}, {:g}, {:g}) to ({:g}, {:g}, {:g})", low.x, low.y, low.z,
                                  high.x, high.y, high.z));
  if (!mesh.space.empty()) print_row("space", mesh.space);
}

void describe_volume(const Options& options) {
  const Console console(options);
  const io::VolumeInfo info =
      io::inspect_volume(options.inputs, settings_from(options).input, console.context());
  if (options.json) {
    fmt::print("{}", io::to_json(info));
    return;
  }
  print_row("size", fmt::format("{} x {} x {}", info.size[0], info.size[1], info.size[2]));
  print_row("spacing",
            fmt::format("{:g} x {:g} x {:g}", info.spacing.x, info.spacing.y, info.spacing.z));
  print_row("frames", fmt::format("{}", info.frames));
  print_row("type", info.type);
  print_row("values", fmt::format("{:g} to {:g}, mean {:g}", info.values.min, info.values.max,
                                  info.values.mean()));
  if (info.values.not_finite > 0) {
    print_row("not finite", fmt::format("{}", info.values.not_finite));
  }
}

void info_command(const Options& options) {
  options.inputs.size() == 1 && io::is_mesh(options.inputs.front()) ? describe_mesh(options)
                                                                    : describe_volume(options);
}

}  // namespace

void declare_info(CommandLine& line) {
  Command command =
      line.add("info", "Describe a file", info_command, "  cubesim info builtin:phantom:64 --json");
  command.words("FILE", command.options.inputs, "A volume, a series of them, or a mesh").required();
  command.flag("--json", command.options.json, "Print JSON");
  add_parameter_options(command);
}

}  // namespace cubesim::cli
