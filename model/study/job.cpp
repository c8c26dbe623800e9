#include "study/job.hpp"

#include <fmt/format.h>

#include "base/child.hpp"
#include "base/error.hpp"
#include "gl/marching_cubes.hpp"
#include "io/json_reader.hpp"
#include "io/meshes/mesh_reader.hpp"
#include "io/meshes/mesh_writer.hpp"
#include "io/png_writer.hpp"
#include "io/volumes/nrrd_writer.hpp"
#include "study/architectures.hpp"
#include "study/earlier_run.hpp"
#include "study/result_folder.hpp"
#include "study/unused.hpp"
#include "study/views/worst_view.hpp"
#include "study/voxelize_run.hpp"
#include "study/world_frame.hpp"

namespace cubesim::study {
namespace {

void name_inputs(const Job& job, Statistics& stats) {
  stats.add("input", fmt::format("{}", fmt::join(job.inputs, " ")), "",
            "The input, as it was named.");
  if (job.mesh) stats.add("mesh", *job.mesh, "", "The mesh that was mixed in.");
  if (job.clip) stats.add("clip", *job.clip, "", "The mesh that clipped the volume.");
  if (job.into) stats.add("into", *job.into, "", "The scan that the mesh went into.");
}

Meshes read_meshes(const Job& job, const VolumeSource& scan, const RunContext& context) {
  Meshes meshes;
  if (job.mesh) meshes.mixed = read_mesh_for(*job.mesh, job, scan.placement(), context);
  if (job.clip) meshes.clip = read_mesh_for(*job.clip, job, scan.placement(), context);
  return meshes;
}

Outcome run_render(Job& job, const std::filesystem::path& path, const RunContext& context) {
  // The search forks, so nothing before it may have used a thread.
  const bool searches = job.settings.search == "worst";
  const std::unique_ptr<VolumeSource> source =
      open_input(job, {.threads = searches ? 1 : context.threads, .warn = context.warn});
  Meshes meshes = read_meshes(job, *source, context);
  ResultFolder folder(path);
  retire_earlier_pictures(folder, path);
  Statistics views;
  if (searches) {
    const WorstView found = turn_to_worst_view(*source, meshes, job.settings, context);
    views = found.stats;
    folder.write("views.csv", found.views_csv);
    folder.write("view-map.csv", found.map_csv);
  }
  const bool with_pictures = job.settings.engine != "timing";
  const auto keep = [&](const RenderedFrame& drawn) {
    if (with_pictures) folder.write("image" + drawn.suffix + ".png", io::encode_png(drawn.image));
    if (!job.surface) return;
    std::filesystem::path name = std::filesystem::absolute(*job.surface);
    name.replace_filename(name.stem().string() + drawn.suffix + name.extension().string());
    PendingFile& file = folder.add(name.string());
    io::write_mesh(file, gl::extract_surface(drawn.scene, source->placement()));
    file.close();
  };
  RenderedSeries rendered = render(*source, std::move(meshes), job.settings, context, keep);
  if (rendered.rtl_difference)
    folder.write("difference.png", io::encode_png(*rendered.rtl_difference));
  rendered.stats.append(views);
  name_inputs(job, rendered.stats);
  if (rendered.log.size() > 1) folder.write("frames.csv", to_csv(rendered.log, with_pictures));
  job.before_commit();
  folder.commit(job.settings.table(), rendered.stats);
  return {std::move(rendered.stats),
          {rendered.size},
          source->steps(),
          static_cast<int>(rendered.log.size())};
}

Outcome run_voxelize(Job& job, const std::filesystem::path& path, const RunContext& context) {
  Settings& settings = job.settings;
  std::optional<DensityVolume> scan;
  if (job.into) scan = io::read_densities(*job.into, settings.input, context);
  Mesh mesh = read_mesh_for(job.inputs.front(), job,
                            scan ? std::optional(scan->placement) : std::nullopt, context);

  ResultFolder folder(path);
  retire_earlier_levels(folder, path, job.into.value_or(""));
  Voxelization result = voxelize(std::move(mesh), std::move(scan), settings, context);
  Outcome outcome{std::move(result.stats), {}};
  name_inputs(job, outcome.stats);
  aim_camera(result.levels.front().placement, job.into.value_or(job.inputs.front()),
             settings.scene.view, context);
  for (std::size_t level = 0; level < result.levels.size(); ++level) {
    const std::string suffix = level_suffix(settings.voxelizer, static_cast<int>(level));
    io::write_nrrd(folder.add("volume" + suffix + ".nrrd"), result.levels[level]);
    folder.write("preview" + suffix + ".png",
                 io::encode_png(preview(result.levels[level], settings, context)));
    outcome.sizes.push_back(result.levels[level].size);
  }
  job.before_commit();
  folder.commit(settings.table(), outcome.stats);
  return outcome;
}

}  // namespace

std::unique_ptr<VolumeSource> open_input(Job& job, const RunContext& context) {
  const bool drawn = job.settings.engine != "timing";
  const auto open = drawn ? io::open_source : io::open_outline;
  ViewSettings& view = job.settings.scene.view;
  const std::string& name = job.inputs.front();
  std::unique_ptr<VolumeSource> source =
      squared(open(job.inputs, job.settings.input, context), name, view, context);
  if (drawn || view.in_world()) aim_camera(source->placement(), name, view, context);
  return source;
}

Mesh read_mesh_for(const std::string& name, const Job& job, const std::optional<Placement>& scan,
                   const RunContext& context) {
  Mesh mesh = io::read_mesh(name, context);
  const std::string& stated = job.settings.mesh.space;
  if (stated != "auto") mesh.space = stated == "lps" ? "LPS" : stated == "ras" ? "RAS" : "";
  if (scan) move_into_space(mesh, name, *scan, context);
  return mesh;
}

void Job::check() const {
  if (kind == Kind::kVoxelize) {
    check_voxelize(settings, into.has_value());
    return;
  }
  check_render(settings, {mesh.has_value(), clip.has_value(), surface.has_value()});
  if (surface && !io::can_write_mesh(*surface))
    throw InputError("--export: '{}' must end in .ply or .obj", *surface);
}

std::string Job::machine() const {
  return kind == Kind::kVoxelize ? "voxelizer" : settings.arch;
}

int Job::pipelines(glm::ivec3 size) const {
  return kind == Kind::kVoxelize ? settings.sim.pipelines.value_or(cube4::kDefaultPipelines)
                                 : pipelines_for(settings, size);
}

bool Job::is_timed() const {
  return kind == Kind::kVoxelize ? settings.engine != "functional" : study::is_timed(settings);
}

Outcome run(Job& job, const std::filesystem::path& folder, const RunContext& context) {
  const Job asked = job;
  Outcome outcome = job.kind == Job::Kind::kRender ? run_render(job, folder, context)
                                                   : run_voxelize(job, folder, context);
  warn_of(unused_parameters(asked, outcome.stats), context);
  return outcome;
}

Rendering draw(Job& job, const RunContext& context) {
  const std::unique_ptr<VolumeSource> source = open_input(job, context);
  Rendering rendering =
      render_last(*source, read_meshes(job, *source, context), job.settings, context);
  name_inputs(job, rendering.stats);
  return rendering;
}

Rendering draw_in_child(const Job& job, const RunContext& context, std::string* config) {
  const Child::Parts parts = Child([&]() -> Child::Parts {
                               Job own = job;
                               const Rendering drawn = draw(own, context);
                               return {{drawn.image.rgb.begin(), drawn.image.rgb.end()},
                                       io::to_json(drawn.stats),
                                       params::to_toml(own.settings.table())};
                             }).result();
  Rendering rendering{Image(job.settings.scene.view.image_size),
                      io::statistics_from_json(parts.at(1))};
  rendering.image.rgb.assign(parts[0].begin(), parts[0].end());
  if (config != nullptr) *config = parts.at(2);
  return rendering;
}

}  // namespace cubesim::study
