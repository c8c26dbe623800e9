#include "cube4/scanner.hpp"

namespace cubesim::cube4 {

Step Scanner::next_step(const ScanBox& box) const {
  const auto [x, y, z] = at_;
  const auto step = [&](int move, int to_x, int to_y, int to_z) {
    const bool ends = to_x == box.final[0] && to_y == box.final[1] && to_z == box.final[2];
    return Step{{to_x, to_y, to_z}, move, ends ? 1 : 0, ends ? box.ends_pass : 0};
  };
  if (!in_box_) return step(kMoveStart, box.first[0], box.first[1], box.first[2]);
  if (x != box.final[0]) return step(kMoveX, x + lanes_, y, z);
  if (y != box.final[1]) return step(kMoveY, box.first[0], y + 1, z);
  return step(kMoveZ, box.first[0], box.first[1], z + 1);
}

sim::Activity Scanner::tick() {
  const bool moves = pipeline_.offer();
  const ScanBox* box = in.peek();
  const bool steps = moves && box != nullptr;
  Step& step = pipeline_.entry();
  if (steps) step = next_step(*box);
  in.accept(steps && step.ends_box != 0);
  if (!moves || settling()) return output_stall_;
  if (steps) {
    at_ = step.at;
    in_box_ = step.ends_box == 0;
  }
  pipeline_.shift(steps);
  return steps ? sim::Activity::kBusy : sim::Activity::kIdle;
}

}  // namespace cubesim::cube4
