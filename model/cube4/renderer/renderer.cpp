#include "cube4/renderer/renderer.hpp"

#include "cube/tally.hpp"

namespace cubesim::cube4::renderer {
namespace {

cube::BasePlane read_out(const Pass& pass, const Rows& rays) {
  cube::BasePlane plane = pass.base_plane();
  for (int scanline = 0; scanline < pass.rays.y; ++scanline) {
    for (int ray = 0; ray < pass.rays.x; ++ray) {
      cube::Rgba pixel{};
      for (int channel = 0; channel < 4; ++channel)
        pixel[channel] = rays[4 * scanline + channel][ray];
      if (join_of(pass.scene.projection) == Join::kSum) {
        pixel[0] = static_cast<std::uint16_t>((pixel[1] << 16 | pixel[0]) >> pass.sum_shift());
      }
      plane.set(ray, scanline, pixel);
    }
  }
  return plane;
}

class Host final : public Renderer {
 public:
  explicit Host(std::unique_ptr<Engine> engine) : engine_(std::move(engine)) {}

  int next_frame(int wanted) override { return engine_->begin_frame(wanted); }

  Image draw(const Scene& scene, const RunContext& context) override {
    const Pass pass(scene);
    Rows rays(pass.has_voxels() ? 4 * pass.rays.y : 0, pass.rays.x);
    timing_ = engine_->project(pass, rays, context.progress);
    Image image(pass.has_voxels() ? scene.camera.image_size : 0);
    if (pass.has_voxels()) read_out(pass, rays).warp(scene, image, context.threads);
    tally_.add_base_plane(pass.frame.face);
    tally_.rays += std::int64_t{pass.rays.x} * pass.rays.y;
    tally_.samples += pass.samples();
    return image;
  }

  [[nodiscard]] std::optional<FrameTiming> timing() const override { return timing_; }
  Statistics conclude() override { return tally_.report_with(engine_->conclude()); }

 private:
  std::unique_ptr<Engine> engine_;
  cube::Tally tally_;
  std::optional<FrameTiming> timing_;
};

}  // namespace

std::unique_ptr<Renderer> make_renderer(std::unique_ptr<Engine> engine) {
  return std::make_unique<Host>(std::move(engine));
}

}  // namespace cubesim::cube4::renderer
