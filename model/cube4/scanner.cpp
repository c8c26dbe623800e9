#include "cube4/scanner.hpp"

namespace cubesim::cube4 {

int Scanner::move_on(const ScanBox& box) {
  if (in_box_ && x_ != box.final[0]) {
    x_ += lanes_;
    return kMoveX;
  }
  x_ = box.first[0];
  if (in_box_ && y_ != box.final[1]) {
    ++y_;
    return kMoveY;
  }
  y_ = box.first[1];
  z_ = in_box_ ? z_ + 1 : box.first[2];
  return in_box_ ? kMoveZ : kMoveStart;
}

sim::Activity Scanner::tick() {
  const bool moves = pipeline_.offer();
  const ScanBox* box = in.peek();
  const bool steps = moves && box != nullptr;
  if (steps) {
    Step& step = pipeline_.entry();
    step.move = move_on(*box);
    step.at = {x_, y_, z_};
    in_box_ = x_ != box->final[0] || y_ != box->final[1] || z_ != box->final[2];
    step.ends_box = in_box_ ? 0 : 1;
    step.ends_pass = in_box_ ? 0 : box->ends_pass;
  }
  in.accept(steps && !in_box_);
  if (!moves) return output_stall_;
  pipeline_.shift(steps);
  return steps ? sim::Activity::kBusy : sim::Activity::kIdle;
}

}  // namespace cubesim::cube4
