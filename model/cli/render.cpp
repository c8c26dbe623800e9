#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/summary.hpp"
#include "io/png_writer.hpp"
#include "study/render_run.hpp"
#include "study/result_folder.hpp"

namespace cubesim::cli {
namespace {

void print_timing(const study::Settings& settings, const Statistics& stats) {
  print_row("machine",
            fmt::format("{} pipelines at {} MHz, {} memory; bus at {} MHz, {} cycle(s) a beam",
                        stats.number("pipelines"), settings.sim.clock_mhz, settings.memory.mapping,
                        settings.cube3.bus_mhz.value_or(0), settings.cube3.bus_cycles_per_beam));
  print_row("base planes", fmt::format("{}, with {} rays", stats.text("base_plane_axes"),
                                       grouped(stats.number("rays"))));
  print_row("frame rate",
            fmt::format("{:.5g} frames a second ({} cycles)", stats.number("frames_per_second"),
                        grouped(stats.number("cycles"))));
  print_row("conflicts", fmt::format("{} in {} frame buffer reads; {} in the 2-D buffers",
                                     grouped(stats.number("memory.conflicts")),
                                     grouped(stats.number("memory.reads")),
                                     grouped(stats.number("buffers.conflicts"))));
  print_row("bandwidth", fmt::format("{:.3g} GB/s of a peak {:.3g}",
                                     stats.number("memory.bytes_per_second") / 1e9,
                                     stats.number("memory.peak_bytes_per_second") / 1e9));
  print_units(stats);
}

}  // namespace

void render_command(const Options& options) {
  study::Settings settings = settings_from(options);
  study::check_render(settings);
  Console console(options);
  const Volume volume = io::read_volume(options.input, settings.input, console.context());

  study::ResultFolder folder(options.output);
  PendingFile& picture = folder.add("image.png");
  auto [image, stats] = study::render(volume, settings, console.context());
  console.clear();
  stats.add("input", options.input, "", "The input, as it was named.");
  picture.write(io::encode_png(image));
  folder.commit(settings.table(), stats);

  if (options.explain) {
    print_explained(stats);
    return;
  }
  print_row("volume", fmt::format("{}, {} x {} x {}", options.input, volume.size.x, volume.size.y,
                                  volume.size.z));
  print_row("renderer", fmt::format("{}, {} engine", stats.text("arch"), stats.text("engine")));
  if (stats.has("cycles")) print_timing(settings, stats);
  print_ending(options, stats, "image.png");
}

}  // namespace cubesim::cli
