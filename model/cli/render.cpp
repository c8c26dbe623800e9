#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/cost_summary.hpp"
#include "cli/option_groups.hpp"
#include "cli/summary.hpp"

namespace cubesim::cli {
namespace {

void print_views(const Statistics& stats) {
  const auto describe = [&](const std::string& view) {
    return fmt::format("{:.5g} frames a second at azimuth {}, elevation {}",
                       stats.number(view + ".frames_per_second"), stats.number(view + ".azimuth"),
                       stats.number(view + ".elevation"));
  };
  print_row("worst view", describe("views.worst") + ", which is this run");
  print_row("best view", fmt::format("{}; {} directions simulated", describe("views.best"),
                                     grouped(stats.number("views.count"))));
}

void print_timing(const study::Settings& settings, const Statistics& stats) {
  const auto count = [&](const char* name) { return grouped(stats.number(name)); };
  const bool cube3 = stats.has("bus.transfers");
  print_row("machine",
            describe_machine(settings) + (cube3 ? fmt::format("; bus at {} MHz, {} cycle(s) a beam",
                                                              settings.cube3.bus_mhz.value_or(0),
                                                              settings.cube3.bus_cycles_per_beam)
                                                : ""));
  print_row("base planes",
            fmt::format("{}, with {} rays", stats.text("base_plane_axes"), count("rays")));
  print_row("frame rate", fmt::format("{:.5g} frames a second ({} cycles)",
                                      stats.number("frames_per_second"), count("cycles")));
  if (stats.has("setup.cycles")) {
    print_row("with set-up",
              fmt::format("{:.5g} frames a second ({} cycles more, to load the chip)",
                          stats.number("setup.frames_per_second"), count("setup.cycles")));
  }
  if (stats.has("views.count")) print_views(stats);
  if (stats.has("frames.torn")) {
    print_row("series",
              fmt::format("{} frames of {} drawn, {} dropped, {} torn; {:.5g} a second sustained",
                          count("frames.drawn"), count("frames.offered"), count("frames.dropped"),
                          count("frames.torn"), stats.number("frames.sustained_per_second")));
    print_row("slowest",
              fmt::format("{:.5g} frames a second", stats.number("frames.slowest_per_second")));
  }
  print_row(
      "conflicts",
      fmt::format("{} in {} frame buffer reads{}", count("memory.conflicts"), count("memory.reads"),
                  cube3 ? "; " + count("buffers.conflicts") + " in the 2-D buffers" : "") +
          and_row_conflicts(stats));
  print_memory(stats);
  print_units(stats);
  print_cost(settings, stats);
}

void print_card(const Statistics& stats) {
  const auto count = [&](const char* name) { return grouped(stats.number(name)); };
  print_row("geometry",
            fmt::format("{} triangles, {} vertices", count("triangles"), count("gl.vertices")));
  print_row("pixels", fmt::format("{} fragments, {} texel fetches", count("gl.fragments"),
                                  count("gl.texel_fetches")));
  print_row("host bus", fmt::format("{} bytes sent, {} read back in {} reads; {} texture reloads",
                                    count("gl.bus_bytes"), count("gl.read_back_bytes"),
                                    count("gl.read_backs"), count("gl.texture_reloads")));
  if (stats.has("memory.conflicts")) {
    print_row("conflicts", fmt::format("{} in {} reads of {} modules", count("memory.conflicts"),
                                       count("memory.reads"), count("pipelines")));
  }
  print_row(
      "estimate",
      fmt::format("{:.3g} frames a second, limited by {}; from counted work, not simulated",
                  stats.number("estimate.frames_per_second"), stats.text("estimate.bottleneck")));
}

void print_summary(const Options& options, const study::Settings& settings,
                   const study::Outcome& outcome) {
  const auto& [stats, sizes, steps, frames] = outcome;
  const std::vector<std::string>& inputs = options.inputs;
  print_row("volume",
            fmt::format("{}{}, {} x {} x {}{}", inputs.front(),
                        inputs.size() > 1 ? fmt::format(" and {} more", inputs.size() - 1) : "",
                        sizes[0].x, sizes[0].y, sizes[0].z,
                        steps > 1 ? fmt::format(", {} time steps", steps) : ""));
  if (options.mesh) {
    print_row("mesh",
              fmt::format("{}, {} triangles", *options.mesh, grouped(stats.number("triangles"))));
  }
  print_row("renderer", fmt::format("{}, {} engine", stats.text("arch"), stats.text("engine")));
  if (stats.has("cycles")) print_timing(settings, stats);
  if (stats.has("gl.vertices")) print_card(stats);
  std::vector<std::string> files;
  if (settings.engine != "timing") files.emplace_back(frames > 1 ? "image-*.png" : "image.png");
  if (frames > 1) files.emplace_back("frames.csv");
  if (stats.has("views.count")) files.emplace_back("views.csv, view-map.csv");
  print_ending(options, stats, fmt::format("{}", fmt::join(files, ", ")));
  if (options.surface) print_row("surface", *options.surface + (frames > 1 ? ", numbered" : ""));
}

void render_command(const Options& options) {
  study::Job job = job_from(options, study::Job::Kind::kRender);
  job.check();
  Console console(options);
  const study::Outcome outcome = study::run(job, options.output, console.context());
  console.clear();
  options.explain ? print_explained(outcome.stats) : print_summary(options, job.settings, outcome);
}

}  // namespace

void declare_render(CommandLine& line) {
  Command command =
      line.add("render", "Render a volume, and measure the machine that does it", render_command,
               "  cubesim render builtin:phantom:128 --set view.azimuth=30 --set pipelines=32\n"
               "  cubesim render builtin:phantom:64 --preset volumepro --set memory.timing=pc133\n"
               "  cubesim render builtin:sphere:64 --trace out/wave.fst --trace-window 0:500");
  add_scene_options(command, ", or with --engine timing a size such as 256x256x113");
  command.text(
      "--arch", command.options.arch, "NAME",
      "cube3 (default), cube4, raycast, slices-2d, slices-3d, sweep-planes or marching-cubes");
  command.text("--export", command.options.surface, "FILE",
               "Write marching cubes' surface, as .ply or .obj");
  command.flag("--worst-view", command.options.worst_view,
               "Find the slowest view direction, and give its run");
  add_run_options(command, "systemc (default), timing, functional or rtl");
}

}  // namespace cubesim::cli
