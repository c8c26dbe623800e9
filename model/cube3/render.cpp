#include "cube3/render.hpp"

#include <deque>

namespace cubesim::cube3 {

Image render(const Scene& scene, const Settings& settings, Engine& engine,
             const RunContext& context, Statistics& stats) {
  std::deque<Pass> passes;
  std::int64_t rays = 0;
  std::string faces;
  for (const BasePlaneView& view : plan_view(scene, settings.offset, context)) {
    rays += passes.emplace_back(scene, view, settings).pixels();
    faces += (faces.empty() ? "" : " ") + view.frame.face.name();
  }

  Image image(scene.camera.image_size);
  std::int64_t samples = 0;
  double done = 0;
  for (const Pass& pass : passes) {
    const double share = static_cast<double>(pass.pixels()) / static_cast<double>(rays);
    BasePlane plane(pass);
    engine.project(pass, plane, [&](double part) { context.progress(done + part * share); });
    plane.warp(image, context.threads);
    done += share;
    for (int scanline = 0; scanline < pass.scanlines() - kShaderScanlineLag; ++scanline) {
      for (int ray = 0; ray < pass.rays() - kShaderRayLag; ++ray) {
        samples += pass.visible(ray, scanline).size();
      }
    }
  }

  stats.add("base_planes", passes.size(), "",
            "Passes over the volume: more than one only in perspective.");
  stats.add("base_plane_axes", faces, "", "The direction in which the rays leave each base plane.");
  stats.add("rays", rays, "", "Rays cast, those that miss the volume included.");
  stats.add("samples", samples, "", "Samples that lie in the volume and the section.");
  stats.append(engine.conclude());
  return image;
}

}  // namespace cubesim::cube3
