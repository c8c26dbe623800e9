#include <atomic>

#include "base/parallel.hpp"
#include "cube3/datapath/project.hpp"
#include "cube3/datapath/shade.hpp"
#include "cube3/engine.hpp"
#include "cube3/sample_stream.hpp"

namespace cubesim::cube3 {
namespace {

class FunctionalEngine final : public Engine {
 public:
  explicit FunctionalEngine(int threads) : threads_(threads) {}

  void project(const Pass& pass, BasePlane& plane, const Progress& progress) override {
    // Each band of scanlines redoes two of its neighbours', so there are only enough bands to
    // keep the threads evenly loaded.
    constexpr int kBandsAThread = 4;
    constexpr int kShortestBand = 16;
    const int scanlines = pass.scanlines() - kShaderScanlineLag;
    const int bands =
        threads_ == 1 ? 1 : std::min(threads_ * kBandsAThread, divide_up(scanlines, kShortestBand));
    // Each thread has a store of its own. Together they may take as much memory as the volume.
    const std::size_t stores =
        pass.scene.volume.voxels.size() * sizeof(Voxel) / (VoxelStore::bytes(pass) + 1);
    const auto threads =
        static_cast<int>(std::min<std::size_t>(threads_, std::max<std::size_t>(stores, 2)));
    std::atomic<int> begun = 0;
    parallel_for(threads, bands, [&](int band) {
      RayProjector projector(pass.scene.projection, pass.slices());
      Rows rgba(4, pass.slices());
      Leaves leaves{};
      Pixel pixel{};
      const Span mine{scanlines * band / bands, scanlines * (band + 1) / bands};
      for_each_ray(pass, mine, [&](const RayBundle& bundle) {
        shade(pass.shading, bundle, rgba[0], rgba.stride(), leaves);
        if (projector.add(leaves, pixel)) plane.set(pixel.ray, pixel.scanline, pixel.rgba);
        if (bundle.at.ray == 0) progress(static_cast<double>(begun++) / scanlines);
      });
    });
  }

 private:
  int threads_;
};

}  // namespace

std::unique_ptr<Engine> make_functional_engine(int threads) {
  return std::make_unique<FunctionalEngine>(threads);
}

}  // namespace cubesim::cube3
