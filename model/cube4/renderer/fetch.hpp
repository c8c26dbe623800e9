// The fetch unit, for a memory in mini-blocks. The modules give p mini-blocks side by side, a voxel
// of each in a cycle, and so two rows of two slices at once. This unit de-skews them into a buffer
// of two slices, and gives those out one after the other, in ordinary partial beams.
//
// A pair of rows can be read once it is whole, and written again once it has been read from both
// slices. A request in and a partial beam out in each cycle, with a latency of kFetchLatency.
#pragma once

#include <memory>

#include "cube4/renderer/constants.hpp"
#include "cube4/renderer/pass.hpp"
#include "cube4/renderer/probes.hpp"
#include "cube4/renderer/walker.hpp"
#include "memory/layout.hpp"
#include "sim/pipeline.hpp"

namespace cubesim::cube4::renderer {

class Fetch final : public sim::Unit {
 public:
  Fetch(const sc_core::sc_module_name& name, sim::Clock& clock) : Unit(name, clock) {}

  /// `walk` is the order in which the voxels go out.
  void start(const Pass& pass, const memory::RowWalk& walk) {
    pass_ = &pass;
    walk_ = walk;
    pairs_ = divide_up(pass.rows(), memory::kMiniBlock);
    filled_ = row_ = 0;
    slice_ = 0;
    sent_.reset();
  }

  sim::Input<memory::RowItem> in{*this};
  sim::Output<memory::RowItem> out{*this};

 private:
  sim::Activity tick() override {
    const bool moves = pipeline_.offer();
    const memory::RowItem* request = in.peek();
    // Both decisions are made on the registers as the cycle found them.
    const bool taken = in.accept(filled_ < pairs_);
    if (settling()) return sim::Activity::kIdle;
    const bool gives =
        moves && !walk_.done() && filled_ > (in_last_slice() ? 0 : row_ / memory::kMiniBlock);
    if (gives) give();
    if (taken && request->voxels != nullptr) keep(*request);
    if (taken && request->ends_beam) ++filled_;
    if (!moves) return output_stall_;
    pipeline_.shift(gives);
    return taken || gives ? sim::Activity::kBusy : sim::Activity::kIdle;
  }

  void reset() override {
    walk_ = {};
    pairs_ = filled_ = 0;
  }

  /// Where a row's first voxel is in the buffer.
  [[nodiscard]] Voxel* place_of(const memory::Row& row) const {
    const glm::ivec3 axes = pass_->frame.axes;
    return sent_->slices[row.start[axes.z] % memory::kMiniBlock * pass_->rows() +
                         row.start[axes.y]] +
           row.start[axes.x];
  }

  void keep(const memory::RowItem& answer) {
    if (!sent_) {
      const int lanes = clock().simulation().settings().pipelines.value_or(1);
      sent_ = std::make_unique<SentVoxels>(
          SentVoxels{Rows(memory::kMiniBlock * pass_->rows(), pass_->columns()),
                     {pipeline_.in_flight(), 1, lanes}});
    }
    Voxel* place = place_of(answer.row);
    for (int lane = 0; lane < answer.row.count; ++lane)
      place[lane * answer.row.stride] = answer.voxels[lane];
  }

  /// Of the two in the buffer. At an odd end of the volume there is only one.
  [[nodiscard]] bool in_last_slice() const {
    const auto pair_of = [&](int slice) {
      return pass_->frame.coordinate(slice) / memory::kMiniBlock;
    };
    return slice_ + 1 == pass_->slices() || pair_of(slice_) != pair_of(slice_ + 1);
  }

  void give() {
    const memory::RowItem beam = walk_.next();
    pipeline_.entry() = beam;
    if (sent_) {
      Voxel* lanes = sent_->lanes.next();
      std::copy_n(place_of(beam.row), beam.row.count, lanes);
      pipeline_.entry().voxels = lanes;
    }
    if (!beam.ends_beam) return;
    const bool ends_slice = ++row_ == pass_->rows();
    if (in_last_slice() && (ends_slice || row_ % memory::kMiniBlock == 0)) --filled_;
    if (!ends_slice) return;
    row_ = 0;
    ++slice_;
  }

  void add_probes(sim::ProbeList& probes) const override {
    add_request_probes(probes, out);
    probes.add_lanes(out, "voxel_o", kValueBits, [this](const memory::RowItem& item, int lane) {
      return voxel_of(*pass_, item.row, lane);
    });
    probes.add("filled", 16, [this] { return filled_; });
  }

  /// The buffer's contents. Only voxels from a memory outside the model need keeping.
  struct SentVoxels {
    Rows slices;
    sim::LaneRing<Voxel> lanes;
  };

  std::unique_ptr<SentVoxels> sent_;
  const Pass* pass_ = nullptr;
  memory::RowWalk walk_;
  int pairs_ = 0;   ///< Of rows, that the buffer has room for,
  int filled_ = 0;  ///< and that it holds.
  int slice_ = 0;   ///< The next to go out.
  int row_ = 0;
  sim::Pipeline<memory::RowItem> pipeline_{out, kFetchLatency};
  sim::Activity output_stall_ = add_stall(sim::kOutputStall);
};

}  // namespace cubesim::cube4::renderer
