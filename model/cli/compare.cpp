#include "study/compare.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/option_groups.hpp"
#include "cli/summary.hpp"

namespace cubesim::cli {
namespace {

void compare_command(const Options& options) {
  Options scene = options;
  scene.arch.reset();
  const study::Job job = job_from(scene, study::Job::Kind::kRender);
  Console console(options);
  const std::vector<Statistics> rows =
      study::compare(job, options.arch ? split(*options.arch, ",") : std::vector<std::string>(),
                     options.output, console.context());
  console.clear();

  constexpr const char* kRow = "{:<15}{:>6}{:>7}{:>11}{:>10}{:>10}{:>16}{:>11}  {}\n";
  fmt::print(kRow, "", "error", "unlit", "pipelines", "area, mm2", "mJ/frame", "accesses/voxel",
             "conflicts", "frame time");
  for (const Statistics& row : rows) {
    const auto cell = [&](const char* name, int decimals) {
      return row.has(name) ? fmt::format("{:.{}f}", row.number(name), decimals) : "-";
    };
    fmt::print(kRow, row.text("arch"), cell("comparison.error.mean", 1),
               cell("comparison.unlit_error.mean", 1), cell("pipelines", 0),
               cell("area.total_mm2", 1),
               row.has("energy.frame_joules")
                   ? fmt::format("{:.3g}", row.number("energy.frame_joules") * 1e3)
                   : "-",
               cell("comparison.accesses_per_voxel", 2),
               row.has("memory.conflicts") ? grouped(row.number("memory.conflicts")) : "-",
               row.has("comparison.time_is")
                   ? fmt::format("{:.3g} ms, {}", row.number("comparison.seconds_per_frame") * 1e3,
                                 row.text("comparison.time_is"))
                   : "-");
  }
  fmt::print(
      "\nErrors are mean levels of 255 from the ray caster, over lit pixels. Slices cannot be "
      "lit,\n"
      "so they are also held to its unlit picture.\n");
  if (std::ranges::any_of(rows, [](const Statistics& row) { return row.has("area.total_mm2"); }))
    fmt::print("Area and energy are estimates before layout, with no wires and no clock tree.\n");
  fmt::print("\n");
  print_row("results", (std::filesystem::path(options.output) / "comparison.png").string() +
                           ", results.csv, and a folder for each");
  report_on_results(options, console.context());
}

}  // namespace

void declare_compare(CommandLine& line) {
  Command command =
      line.add("compare", "Draw one scene on several architectures", compare_command,
               "  cubesim compare builtin:phantom:48 --arch cube3,slices-3d --set image.size=128");
  add_scene_options(command);
  command.text("--arch", command.options.arch, "A,B,...",
               "The architectures (default: all that can draw it)");
  command.text("--engine", command.options.engine, "NAME", "systemc (default) or functional");
  add_result_options(command);
}

}  // namespace cubesim::cli
