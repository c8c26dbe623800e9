#include "cube4/scanner.hpp"

namespace cubesim::cube4 {

// Field by field: copying an item that was only just written stalls the host's processor.
inline void Scanner::find_step(const ScanBox& box, Step& step) const {
  const int move = !in_box_             ? kMoveStart
                   : x_ != box.final[0] ? kMoveX
                   : y_ != box.final[1] ? kMoveY
                                        : kMoveZ;
  const int x = step.at[0] = move == kMoveX ? x_ + lanes_ : box.first[0];
  const int y = step.at[1] = move == kMoveX ? y_ : move == kMoveY ? y_ + 1 : box.first[1];
  const int z = step.at[2] = move == kMoveStart ? box.first[2] : move == kMoveZ ? z_ + 1 : z_;
  const bool ends = x == box.final[0] && y == box.final[1] && z == box.final[2];
  step.move = move;
  step.ends_box = ends ? 1 : 0;
  step.ends_pass = ends ? box.ends_pass : 0;
}

sim::Activity Scanner::tick() {
  const bool moves = pipeline_.offer();
  const ScanBox* box = in.peek();
  const bool steps = moves && box != nullptr;
  Step& step = pipeline_.entry();
  if (steps) find_step(*box, step);
  in.accept(steps && step.ends_box != 0);
  if (!moves || settling()) return output_stall_;
  if (steps) {
    x_ = step.at[0];
    y_ = step.at[1];
    z_ = step.at[2];
    in_box_ = step.ends_box == 0;
  }
  pipeline_.shift(steps);
  return steps ? sim::Activity::kBusy : sim::Activity::kIdle;
}

}  // namespace cubesim::cube4
