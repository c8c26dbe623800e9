#include "cube3/renderer.hpp"

#include <deque>

#include "cube/tally.hpp"

namespace cubesim::cube3 {
namespace {

class Host final : public Renderer {
 public:
  Host(const Settings& settings, std::unique_ptr<Engine> engine)
      : settings_(settings), engine_(std::move(engine)) {}

  int next_frame(int wanted) override { return engine_->begin_frame(wanted); }

  Image draw(const Scene& scene, const RunContext& context) override {
    passes_.clear();
    std::int64_t rays = 0;
    for (const BasePlaneView& view : plan_view(scene, settings_.offset, context)) {
      rays += passes_.emplace_back(scene, view, settings_).pixels();
    }

    Image image(scene.volume.has_voxels() ? scene.camera.image_size : 0);
    double done = 0;
    for (const Pass& pass : passes_) {
      const double share = static_cast<double>(pass.pixels()) / static_cast<double>(rays);
      BasePlane plane = pass.base_plane();
      engine_->project(pass, plane, [&](double part) { context.progress(done + part * share); });
      plane.warp(scene, image, context.threads);
      done += share;
      count(pass);
    }
    timing_ = engine_->end_frame();
    return image;
  }

  [[nodiscard]] std::optional<FrameTiming> timing() const override { return timing_; }
  Statistics conclude() override { return tally_.report_with(engine_->conclude()); }

 private:
  void count(const Pass& pass) {
    tally_.add_base_plane(pass.view.frame.face);
    tally_.rays += pass.pixels();
    for (int scanline = 0; scanline < pass.scanlines() - kShaderScanlineLag; ++scanline) {
      for (int ray = 0; ray < pass.rays() - kShaderRayLag; ++ray) {
        tally_.samples += pass.visible(ray, scanline).size();
      }
    }
  }

  const Settings& settings_;
  /// The idle machine still looks at the last one's templates while it waits for the next frame.
  std::deque<Pass> passes_;
  std::unique_ptr<Engine> engine_;
  cube::Tally tally_;
  std::optional<FrameTiming> timing_;
};

}  // namespace

std::unique_ptr<Renderer> make_renderer(const Settings& settings, std::unique_ptr<Engine> engine) {
  return std::make_unique<Host>(settings, std::move(engine));
}

}  // namespace cubesim::cube3
