#include "cube4/distance_unit.hpp"

#include "base/error.hpp"
#include "cube4/datapath/beam_stages.hpp"

namespace cubesim::cube4 {

sim::Activity DistanceUnit::tick() {
  const bool moves = pipeline_.offer();
  const Step* step = in.peek();
  const PlaneSteps* steps = planes.peek();
  const bool taken = moves && step != nullptr && steps != nullptr;
  in.accept(moves && steps != nullptr);
  planes.accept(taken && step->ends_box != 0);
  if (!moves || settling()) return output_stall_;
  if (taken) {
    if (has_lanes_) {
      if (registers_.first == nullptr && step->move != kMoveStart) [[unlikely]]
        throw RunError("{}: the first beam of a box must have the move {}", basename(), kMoveStart);
      const Lanes lanes = lanes_.next();
      step_distances(*step, *steps, lanes_.count(), registers_, lanes);
      registers_ = lanes;
    }
    pipeline_.entry() = {step->at, step->ends_pass, steps->length, registers_};
  }
  pipeline_.shift(taken);
  return taken ? sim::Activity::kBusy : sim::Activity::kIdle;
}

}  // namespace cubesim::cube4
