#include "study/job.hpp"

#include <fmt/format.h>

#include "gl/marching_cubes.hpp"
#include "io/input_file.hpp"
#include "io/mesh_reader.hpp"
#include "io/mesh_writer.hpp"
#include "io/nrrd_writer.hpp"
#include "io/png_writer.hpp"
#include "study/architectures.hpp"
#include "study/result_folder.hpp"
#include "study/voxelize_run.hpp"

namespace cubesim::study {
namespace {

void name_inputs(const Job& job, Statistics& stats) {
  stats.add("input", fmt::format("{}", fmt::join(job.inputs, " ")), "",
            "The input, as it was named.");
  if (job.mesh) stats.add("mesh", *job.mesh, "", "The mesh that was mixed in.");
  if (job.clip) stats.add("clip", *job.clip, "", "The mesh that clipped the volume.");
  if (job.into) stats.add("into", *job.into, "", "The scan that the mesh went into.");
}

Meshes read_meshes(const Job& job) {
  Meshes meshes;
  if (job.mesh) meshes.mixed = io::read_mesh(*job.mesh);
  if (job.clip) meshes.clip = io::read_mesh(*job.clip);
  return meshes;
}

/// Pictures of an earlier run would pass for frames of this one.
void retire_earlier_pictures(ResultFolder& folder, const std::filesystem::path& path) {
  constexpr std::size_t kLongestLog = std::size_t{1} << 28;
  std::error_code error;
  if (!std::filesystem::exists(path / "stats.json", error)) return;
  folder.retire("image.png");
  const std::filesystem::path log = path / "frames.csv";
  if (!std::filesystem::is_regular_file(log, error)) return;
  const std::vector<std::string> pictures =
      pictures_in(io::naming_file(log.string(), [&] { return io::read_text(log, kLongestLog); }));
  for (const std::string& name : pictures) folder.retire(name);
  if (!pictures.empty()) folder.retire("frames.csv");
}

Outcome run_render(Job& job, const std::filesystem::path& path, const RunContext& context) {
  const std::unique_ptr<VolumeSource> source =
      io::open_source(job.inputs, job.settings.input, context);
  Meshes meshes = read_meshes(job);
  ResultFolder folder(path);
  retire_earlier_pictures(folder, path);
  const auto keep = [&](const Shot& shot) {
    folder.write("image" + shot.suffix + ".png", io::encode_png(shot.image));
    if (!job.surface) return;
    std::filesystem::path name = std::filesystem::absolute(*job.surface);
    name.replace_filename(name.stem().string() + shot.suffix + name.extension().string());
    PendingFile& file = folder.add(name.string());
    io::write_mesh(file, gl::extract_surface(shot.scene, source->placement()));
    file.close();
  };
  Footage footage = render(*source, std::move(meshes), job.settings, context, keep);
  name_inputs(job, footage.stats);
  if (footage.log.size() > 1) folder.write("frames.csv", to_csv(footage.log));
  job.before_commit();
  folder.commit(job.settings.table(), footage.stats);
  return {std::move(footage.stats),
          {footage.size},
          source->steps(),
          static_cast<int>(footage.log.size())};
}

Outcome run_voxelize(Job& job, const std::filesystem::path& path, const RunContext& context) {
  Settings& settings = job.settings;
  Mesh mesh = io::read_mesh(job.inputs.front());
  std::optional<DensityVolume> scan;
  if (job.into) scan = io::read_densities(*job.into, settings.input, context);

  ResultFolder folder(path);
  Voxelization result = voxelize(std::move(mesh), std::move(scan), settings, context);
  Outcome outcome{std::move(result.stats), {}};
  name_inputs(job, outcome.stats);
  for (std::size_t level = 0; level < result.levels.size(); ++level) {
    const std::string suffix =
        level == 0 ? "" : fmt::format("-{}", settings.voxelizer.size >> level);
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

void Job::check() const {
  if (kind == Kind::kVoxelize) {
    check_voxelize(settings, into.has_value());
    return;
  }
  check_render(settings, {mesh.has_value(), clip.has_value(), surface.has_value()});
  if (surface && !io::can_write_mesh(*surface))
    throw InputError("--export: '{}' must end in .ply or .obj", *surface);
}

Outcome run(Job& job, const std::filesystem::path& folder, const RunContext& context) {
  return job.kind == Job::Kind::kRender ? run_render(job, folder, context)
                                        : run_voxelize(job, folder, context);
}

Rendering draw(Job& job, const RunContext& context) {
  const std::unique_ptr<VolumeSource> source =
      io::open_source(job.inputs, job.settings.input, context);
  Rendering rendering = render_last(*source, read_meshes(job), job.settings, context);
  name_inputs(job, rendering.stats);
  return rendering;
}

}  // namespace cubesim::study
