#include "gl/renderer.hpp"

#include "gl/cut_faces.hpp"
#include "gl/marching_cubes.hpp"
#include "gl/pipeline/emulator.hpp"
#include "gl/slices.hpp"
#include "gl/sweep_planes.hpp"

namespace cubesim::gl {
namespace {

class Emulated final : public Renderer {
 public:
  Emulated(Path path, const Settings& settings, const Banking& banking, const Series& series,
           std::vector<Vertex> clip_solid, int threads)
      : path_(path),
        settings_(settings),
        series_(series),
        solid_(std::move(clip_solid)),
        texture_bytes_(static_cast<std::size_t>(settings.device.texture_megabytes * 1e6)),
        pipelines_(banking.shape.modules),
        emulator_({threads, texture_bytes_, !series.streamed,
                   settings.count_conflicts ? std::optional(banking) : std::nullopt}) {}

  Image draw(const Scene& scene, const RunContext& context) override {
    if (!textures_ || series_.streamed) textures_.emplace(scene.volume, texture_bytes_);
    surface_triangles_ +=
        draw_frame(path_, {emulator_, scene, settings_, *textures_, solid_, context, host_});
    if (path_ == Path::kMarchingCubes) iso_value_ = surface_value(scene);
    return emulator_.show();
  }

  Statistics conclude() override {
    Statistics stats;
    const Counts& counts = emulator_.counts();
    stats.add("triangles", iso_value_ ? surface_triangles_ : counts.triangles, "",
              "Of the surface, or else all that were drawn.");
    if (iso_value_) stats.add("iso_value", *iso_value_, "file's units", "Of that surface.");
    counts.report(stats);
    host_.report(stats);
    if (settings_.count_conflicts) {
      stats.add("pipelines", pipelines_, "", "Pixel pipelines, and memory modules.");
      emulator_.banked().report("memory", "the texture memory", stats);
    }
    settings_.device.estimate(counts, host_, series_.frames, stats);
    return stats;
  }

 private:
  Path path_;
  const Settings& settings_;
  Series series_;
  std::vector<Vertex> solid_;
  std::size_t texture_bytes_;
  int pipelines_;
  Emulator emulator_;
  std::optional<VolumeTextures> textures_;
  HostWork host_;
  std::uint64_t surface_triangles_ = 0;
  std::optional<double> iso_value_;
};

}  // namespace

std::uint64_t draw_frame(Path path, const Canvas& canvas) {
  if (path == Path::kSweepPlanes) {
    draw_sweep_planes(canvas);
    return 0;
  }
  const CutFaces faces(canvas, false);
  canvas.api.begin(glm::ivec2(canvas.scene.camera.image_size));
  faces.draw();
  if (path == Path::kMarchingCubes) return draw_marching_cubes(canvas);
  path == Path::kSlices2d ? draw_object_aligned_slices(canvas)
                          : draw_view_aligned_slices(canvas, canvas.textures.bricks(false));
  return 0;
}

std::unique_ptr<Renderer> make_renderer(Path path, const Settings& settings, const Banking& banking,
                                        const Series& series, std::vector<Vertex> clip_solid,
                                        int threads) {
  return std::make_unique<Emulated>(path, settings, banking, series, std::move(clip_solid),
                                    threads);
}

}  // namespace cubesim::gl
