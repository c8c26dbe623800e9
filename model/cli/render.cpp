#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/summary.hpp"
#include "io/input_file.hpp"
#include "io/mesh_reader.hpp"
#include "io/png_writer.hpp"
#include "study/architectures.hpp"
#include "study/render_run.hpp"
#include "study/result_folder.hpp"

namespace cubesim::cli {
namespace {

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
  if (stats.has("frames.torn")) {
    print_row("series",
              fmt::format("{} frames of {} drawn, {} dropped, {} torn; {:.5g} a second sustained",
                          count("frames.drawn"), count("frames.offered"), count("frames.dropped"),
                          count("frames.torn"), stats.number("frames.sustained_per_second")));
  }
  print_row(
      "conflicts",
      fmt::format("{} in {} frame buffer reads{}", count("memory.conflicts"), count("memory.reads"),
                  cube3 ? "; " + count("buffers.conflicts") + " in the 2-D buffers" : ""));
  print_memory(stats);
  print_units(stats);
}

void print_summary(const Options& options, const study::Settings& settings,
                   const study::Footage& footage, int steps) {
  const Statistics& stats = footage.stats;
  const std::vector<std::string>& inputs = options.inputs;
  print_row("volume",
            fmt::format("{}{}, {} x {} x {}{}", inputs.front(),
                        inputs.size() > 1 ? fmt::format(" and {} more", inputs.size() - 1) : "",
                        footage.size.x, footage.size.y, footage.size.z,
                        steps > 1 ? fmt::format(", {} time steps", steps) : ""));
  if (options.mesh) {
    print_row("mesh",
              fmt::format("{}, {} triangles", *options.mesh, grouped(stats.number("triangles"))));
  }
  print_row("renderer", fmt::format("{}, {} engine", stats.text("arch"), stats.text("engine")));
  if (stats.has("cycles")) print_timing(settings, stats);
  print_ending(options, stats, footage.log.size() > 1 ? "image-*.png, frames.csv" : "image.png");
}

/// Pictures of an earlier run would pass for frames of this one.
void retire_earlier_pictures(study::ResultFolder& folder, const std::filesystem::path& path) {
  constexpr std::size_t kLongestLog = std::size_t{1} << 28;
  std::error_code error;
  if (!std::filesystem::exists(path / "stats.json", error)) return;
  folder.retire("image.png");
  const std::filesystem::path log = path / "frames.csv";
  if (!std::filesystem::is_regular_file(log, error)) return;
  const std::vector<std::string> pictures = study::pictures_in(
      io::naming_file(log.string(), [&] { return io::read_text(log, kLongestLog); }));
  for (const std::string& name : pictures) folder.retire(name);
  if (!pictures.empty()) folder.retire("frames.csv");
}

}  // namespace

void render_command(const Options& options) {
  study::Settings settings = settings_from(options);
  study::check_render(settings, options.mesh.has_value());
  Console console(options);
  const std::unique_ptr<VolumeSource> source =
      io::open_source(options.inputs, settings.input, console.context());
  std::optional<Mesh> mesh;
  if (options.mesh) mesh = io::read_mesh(*options.mesh);

  study::ResultFolder folder(options.output);
  retire_earlier_pictures(folder, options.output);
  study::Footage footage = study::render(*source, std::move(mesh), settings, console.context(),
                                         [&](const std::string& name, const Image& image) {
                                           folder.write(name, io::encode_png(image));
                                         });
  console.clear();
  footage.stats.add("input", fmt::format("{}", fmt::join(options.inputs, " ")), "",
                    "The input, as it was named.");
  if (options.mesh) footage.stats.add("mesh", *options.mesh, "", "The mesh that was mixed in.");
  if (footage.log.size() > 1) folder.write("frames.csv", study::to_csv(footage.log));
  folder.commit(settings.table(), footage.stats);
  options.explain ? print_explained(footage.stats)
                  : print_summary(options, settings, footage, source->steps());
}

}  // namespace cubesim::cli
