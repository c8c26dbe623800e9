#include <atomic>

#include "base/parallel.hpp"
#include "cube4/datapath/beam_stages.hpp"
#include "cube4/host/beam_steps.hpp"
#include "cube4/renderer/datapath/beam_stages.hpp"
#include "cube4/renderer/datapath/slice_store.hpp"
#include "cube4/renderer/engine.hpp"

namespace cubesim::cube4::renderer {
namespace {

/// Takes some scanlines' rays through all slices, with whole beams.
class Band {
 public:
  Band(const Pass& pass, Span scanlines)
      : pass_(pass),
        scanlines_(scanlines),
        store_(pass, 3),
        lanes_(3 * LayerRows::kRows + 1, pass.columns()),
        distances_(Distances::kRows, pass.columns()) {}

  void project(Rows& rays) {
    load(0);
    for (int slice = 0; slice < pass_.slices(); ++slice) {
      if (slice + 1 < pass_.slices()) load(slice + 1);
      project_slice(slice, rays);
    }
  }

 private:
  [[nodiscard]] Span rows_in(int slice, int margin) const {
    const Span rows = scanlines_.shifted(-pass_.crossings[slice][1].first_ray);
    return intersect({rows.begin - margin, rows.end + margin}, {0, pass_.rows()});
  }

  // Gradients reach two rows from a sample, or one in the next slice, where the band has moved by
  // one at most.
  void load(int slice) {
    const Span rows = rows_in(slice, 2);
    for (int row = rows.begin; row < rows.end; ++row)
      store_.write({slice, row, {0, pass_.columns()}});
  }

  void project_slice(int slice, Rows& rays) {
    const Span rows = rows_in(slice, 0);
    if (rows.empty()) return;
    ScanBox box{};
    PlaneSteps planes{};
    align_to_beams(pass_.cut_planes(slice, rows), pass_.columns(), box, planes);
    const Lanes distances{distances_[0], distances_.stride()};
    Window window{};
    Samples samples{{{}, {}, lanes_[0], lanes_.stride()}};
    Colours colours{{{}, {}, lanes_[LayerRows::kRows], lanes_.stride()}};
    Colours mixed{{{}, {}, lanes_[2 * LayerRows::kRows], lanes_.stride()}};
    for (int row = rows.begin; row < rows.end; ++row) {
      if (pass_.cuts() > 0) {
        const Step step{{0, row, slice}, row == rows.begin ? kMoveStart : kMoveY, 0, 0};
        step_distances(step, planes, pass_.columns(), distances, distances);
      }
      store_.read({slice, row, {0, pass_.columns()}}, window);
      interpolate(pass_, window, samples);
      shade(pass_, samples, colours);
      cut_and_mix(pass_, colours, distances, lanes_[3 * LayerRows::kRows], mixed);
      composite(pass_, mixed, rays);
    }
  }

  const Pass& pass_;
  Span scanlines_;
  SliceStore store_;
  Rows lanes_;
  RowsOf<std::int32_t> distances_;
};

class FunctionalEngine final : public Engine {
 public:
  explicit FunctionalEngine(int threads) : threads_(threads) {}

  std::optional<FrameTiming> project(const Pass& pass, Rows& rays,
                                     const Progress& progress) override {
    constexpr int kScanlinesABand = 48;  // Its rays and slices then stay in the cache.
    const int bands = divide_up(pass.rays.y, kScanlinesABand);
    std::atomic<int> done = 0;
    parallel_for(threads_, bands, [&](int band) {
      Band(pass, {pass.rays.y * band / bands, pass.rays.y * (band + 1) / bands}).project(rays);
      progress(static_cast<double>(++done) / bands);
    });
    return std::nullopt;
  }

 private:
  int threads_;
};

}  // namespace

std::unique_ptr<Engine> make_functional_engine(int threads) {
  return std::make_unique<FunctionalEngine>(threads);
}

}  // namespace cubesim::cube4::renderer
