#include "gl/sweep_planes.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "gl/cut_faces.hpp"
#include "gl/slices.hpp"
#include "gl/sweep_ray.hpp"

namespace cubesim::gl {
namespace {

constexpr int kRaysATask = 32;

class Sweep {
 public:
  explicit Sweep(const Canvas& canvas)
      : canvas_(canvas),
        size_(canvas.scene.camera.image_size),
        colour({{0, size_}, {0, size_}}, Format::kRgba),
        depth(colour.rect, Format::kDepth),
        iso_values_(canvas.settings.iso_values) {
    std::ranges::fill(depth.values, 1);
    if (canvas.scene.iso_value) iso_values_.push_back(*canvas.scene.iso_value);
    std::ranges::sort(iso_values_);
  }

  /// Lays the volume over what `colour` and `depth` hold.
  void run() {
    SweepBuffers buffers(canvas_);
    const int ahead = canvas_.settings.normals == Normals::kBuffer ? 1 : 0;
    std::vector<HostWork> work(divide_up(size_, kRaysATask));
    for (int scanline = -ahead; scanline < ahead; ++scanline) buffers.sweep(scanline);
    for (int scanline = 0; scanline < size_; ++scanline) {
      buffers.sweep(scanline + ahead);
      parallel_for(canvas_.context.threads, static_cast<int>(work.size()), [&](int task) {
        HostWork own = work[task];
        for (int x = task * kRaysATask; x < std::min((task + 1) * kRaysATask, size_); ++x)
          cast(buffers, {x, scanline}, own);
        work[task] = own;
      });
      canvas_.context.progress((scanline + 1.0) / size_);
    }
    for (const HostWork& each : work) {
      canvas_.host.samples += each.samples;
      canvas_.host.voxel_reads += each.voxel_reads;
    }
  }

 private:
  void cast(const SweepBuffers& buffers, glm::ivec2 pixel, HostWork& work) {
    const int y = size_ - 1 - pixel.y;
    float& z = depth.at(0, pixel.x, y);
    SweepRay ray(canvas_, buffers, pixel, canvas_.view.from_window(z), work);
    const bool maximum = canvas_.scene.projection == Projection::kMax;
    const RayResult result = maximum               ? ray.maximum()
                             : iso_values_.empty() ? ray.composite()
                                                   : ray.iso_surfaces(iso_values_);
    for (int channel = 0; channel < 3; ++channel) {
      float& behind = colour.at(channel, pixel.x, y);
      behind = static_cast<float>(maximum ? std::max<double>(result.colour[channel], behind)
                                          : result.colour[channel] + result.transparency * behind);
    }
    if (std::isfinite(result.depth)) z = static_cast<float>(canvas_.view.to_window(result.depth));
  }

  const Canvas& canvas_;
  int size_;

 public:
  Pixels colour;
  Pixels depth;

 private:
  std::vector<double> iso_values_;
};

}  // namespace

void draw_sweep_planes(const Canvas& canvas) {
  const bool gradients = canvas.settings.normals == Normals::kTexture;
  const glm::ivec2 size(canvas.scene.camera.image_size);
  Sweep sweep(canvas);
  if (const CutFaces faces(canvas, gradients); !faces.empty()) {
    canvas.api.begin(size);
    faces.draw();
    sweep.colour = canvas.api.read_pixels(sweep.colour.rect, Format::kRgba);
    sweep.depth = canvas.api.read_pixels(sweep.depth.rect, Format::kDepth);
  }
  sweep.run();
  canvas.api.begin(size);
  canvas.api.draw_pixels(sweep.colour, nullptr);
  if (!canvas.settings.mix) return;
  canvas.api.draw_pixels(sweep.depth, nullptr);
  draw_view_aligned_slices(canvas, canvas.textures.bricks(gradients), false);
}

}  // namespace cubesim::gl
