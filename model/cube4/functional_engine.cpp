#include <atomic>
#include <utility>
#include <vector>

#include "base/parallel.hpp"
#include "cube4/datapath/whole_triangle.hpp"
#include "cube4/engine.hpp"
#include "cube4/host/slabs.hpp"

namespace cubesim::cube4 {
namespace {

class FunctionalEngine final : public Engine {
 public:
  explicit FunctionalEngine(int threads) : threads_(threads) {}

  // Each thread has a slab of slices to itself, and takes the triangles in order, so every voxel
  // sees the same writes as in the hardware.
  void run(const Pass& pass, const Progress& progress) override {
    const std::vector<Span> parts = balanced_slabs(pass, threads_);
    const auto slabs = static_cast<int>(parts.size());
    std::vector<VoxelCounts> counts(slabs);
    std::atomic<double> done = 0;
    parallel_for(threads_, slabs, [&](int slab) {
      const Span mine = parts[slab];
      TriangleStream stream(pass, mine);
      TriangleSetup setup{};
      VoxelCounts tally;
      double reported = 0;
      while (stream.next(setup)) {
        voxelize_triangle(setup, pass.filter, mine, pass.volume, tally);
        if (mine.contains(setup.low.z)) {
          ++tally.triangles;
          tally.scanned += setup.voxels();
        }
        if (const double share = stream.share_done(); share > reported + 0.01) {
          progress(done += (share - std::exchange(reported, share)) / slabs);
        }
      }
      done += (1 - reported) / slabs;
      counts[slab] = tally;
    });
    for (const VoxelCounts& each : counts) counts_.add(each);
  }

  Statistics conclude() override {
    Statistics stats;
    counts_.report(stats);
    return stats;
  }

 private:
  int threads_;
  VoxelCounts counts_;
};

}  // namespace

std::unique_ptr<Engine> make_functional_engine(int threads) {
  return std::make_unique<FunctionalEngine>(threads);
}

}  // namespace cubesim::cube4
