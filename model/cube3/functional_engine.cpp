#include <atomic>
#include <vector>

#include "base/parallel.hpp"
#include "cube3/datapath/project.hpp"
#include "cube3/datapath/shade.hpp"
#include "cube3/engine.hpp"
#include "cube3/sample_stream.hpp"

namespace cubesim::cube3 {
namespace {

/// Each band redoes two of its neighbours' scanlines, so they start long. They end short, so that
/// the threads finish together.
std::vector<Span> bands_for(int scanlines, int threads) {
  constexpr int kShortest = 16;
  std::vector<Span> bands;
  for (int first = 0; first < scanlines; first = bands.back().end) {
    const int length = std::max((scanlines - first) / (2 * threads - 1), kShortest);
    bands.push_back({first, std::min(first + length, scanlines)});
  }
  return bands;
}

class FunctionalEngine final : public Engine {
 public:
  explicit FunctionalEngine(int threads) : threads_(threads) {}

  void project(const Pass& pass, BasePlane& plane, const Progress& progress) override {
    const int scanlines = pass.scanlines() - kShaderScanlineLag;
    // Each thread has a store of its own. Together they may take as much memory as the volume.
    const std::size_t stores =
        pass.scene.volume.voxels.size() * sizeof(Voxel) / (VoxelStore::bytes(pass) + 1);
    const auto threads =
        static_cast<int>(std::min<std::size_t>(threads_, std::max<std::size_t>(stores, 2)));
    const std::vector<Span> bands = bands_for(scanlines, threads);
    std::atomic<std::size_t> next_band = 0;
    std::atomic<int> begun = 0;
    parallel_for(threads, std::min(threads, static_cast<int>(bands.size())), [&](int /*thread*/) {
      SampleStream stream(pass);
      RayProjector projector(pass.scene.projection, pass.slices());
      Rows rgba(4, pass.slices());
      Leaves leaves{};
      Pixel pixel{};
      for (std::size_t band = next_band++; band < bands.size(); band = next_band++) {
        stream.for_each_ray(bands[band], [&](const RayBundle& bundle) {
          shade(pass.shading, bundle, rgba[0], rgba.stride(), leaves);
          if (projector.add(leaves, pixel)) plane.set(pixel.ray, pixel.scanline, pixel.rgba);
          if (bundle.at.ray == 0) progress(static_cast<double>(begun++) / scanlines);
        });
      }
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
