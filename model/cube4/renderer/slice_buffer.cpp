#include "cube4/renderer/slice_buffer.hpp"

#include "base/error.hpp"
#include "cube4/renderer/probes.hpp"

namespace cubesim::cube4::renderer {

void SliceBuffer::start(const Pass& pass, const Strip& section) {
  size_ = pass.frame.size;
  section_ = section;
  const int parts = divide_up(section.read.size(), lanes_);
  to_fill_ = parts * (size_.y + 1) + 1;
  // Items on their way point into a slice, where the hardware's carry a copy.
  const int kept = 2 + divide_up(to_fill_ + pipeline_.in_flight(), parts * size_.y);
  store_ = pass.has_voxels() ? std::make_unique<SliceStore>(pass, kept) : nullptr;
  voxels_ = samples_ = {
      0, 0, {section.read.begin, std::min(section.read.begin + lanes_, section.read.end)}};
}

void SliceBuffer::step(Beam& beam) const {
  const bool ends_row = beam.columns.end == section_.read.end;
  const int first = ends_row ? section_.read.begin : beam.columns.end;
  beam.columns = {first, std::min(first + lanes_, section_.read.end)};
  if (ends_row && ++beam.row == size_.y) {
    beam.row = 0;
    ++beam.slice;
  }
}

sim::Activity SliceBuffer::tick() {
  const bool moves = pipeline_.offer();
  const bool empties = voxels_.slice == size_.z && samples_.slice < size_.z;
  const memory::RowItem* beam = in.peek();
  const bool taken = in.accept(moves);
  if (!moves || settling()) return output_stall_;
  const bool gives = empties || (taken && to_fill_ == 0);
  if (taken) {
    // Only a faulty substitute before this unit can do that.
    if (voxels_.slice == size_.z)
      throw RunError("cycle {}: slice_buffer is sent more partial beams than its job has", now());
    const auto* sent =
        external_ != nullptr ? static_cast<const Voxel*>(external_->take()) : beam->voxels;
    if (store_) store_->write(voxels_, sent);
    step(voxels_);
    to_fill_ = std::max(to_fill_ - 1, 0);
  }
  if (gives) {
    if (store_) {
      Window& window = pipeline_.entry();
      store_->read(samples_, window);
      window.live = intersect(window.live, section_.shown.shifted(-samples_.columns.begin));
    } else {
      pipeline_.entry().at = samples_;
    }
    step(samples_);
  }
  pipeline_.shift(gives);
  return taken || gives ? sim::Activity::kBusy : sim::Activity::kIdle;
}

void SliceBuffer::add_probes(sim::ProbeList& probes) const {
  add_beam_probes(probes, out);
  probes.add_lanes(out, "voxel_o", 16, [](const Window& window, int lane) {
    return window.live.contains(lane) ? window.voxels[0][1][lane] : Voxel{0};
  });
}

}  // namespace cubesim::cube4::renderer
