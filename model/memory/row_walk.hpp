// A box of voxels as partial beams, in raster order.
#pragma once

#include <algorithm>

#include "base/span.hpp"
#include "memory/banked_memory.hpp"

namespace cubesim::memory {

/// A partial beam on its way through the controller.
struct RowItem {
  Row row;
  bool last;  ///< Of its box.
};

class RowWalk {
 public:
  /// One that is done.
  RowWalk() = default;
  /// From `low` up to but not at `high`. Beams run along axes.x, slices lie across axes.z, and
  /// with `backwards` the last slice comes first. A partial beam ends at a multiple of `lanes`.
  RowWalk(Address low, Address high, int lanes, Address axes = {0, 1, 2}, bool backwards = false)
      : low_(low), high_(high), axes_(axes), lanes_(lanes), step_(backwards ? -1 : 1), at_(low) {
    slices_left_ = high[axes.z] - low[axes.z];
    if (backwards) at_[axes.z] = high[axes.z] - 1;
    edge_ = first_edge_ = round_down(low[axes.x], lanes) + lanes;
  }

  [[nodiscard]] bool done() const { return slices_left_ == 0; }

  RowItem next() {
    const int end = std::min(edge_, high_[axes_.x]);
    const Row row{at_, axes_.x, end - at_[axes_.x]};
    at_[axes_.x] = end;
    edge_ += lanes_;
    if (end == high_[axes_.x]) {
      at_[axes_.x] = low_[axes_.x];
      edge_ = first_edge_;
      if (++at_[axes_.y] == high_[axes_.y]) {
        at_[axes_.y] = low_[axes_.y];
        at_[axes_.z] += step_;
        --slices_left_;
      }
    }
    return {row, done()};
  }

 private:
  Address low_{};
  Address high_{};
  Address axes_{};
  int lanes_ = 1;
  int step_ = 1;
  Address at_{};
  int first_edge_ = 0;
  int edge_ = 0;
  int slices_left_ = 0;
};

/// Offers a walk's partial beams on a unit's output, each until it is taken.
template <class Output>
class RowSender {
 public:
  explicit RowSender(Output& out) : out_(out) {}

  void start(const RowWalk& walk) { walk_ = walk; }
  [[nodiscard]] bool has_more() const { return waiting_ || !walk_.done(); }

  /// Call once a cycle. Returns whether a partial beam went.
  bool send(bool allowed = true) {
    if (allowed && !waiting_ && !walk_.done()) {
      item_ = walk_.next();
      waiting_ = true;
    }
    const bool sent = out_.offer(waiting_ ? &item_ : nullptr) && waiting_;
    waiting_ = waiting_ && !sent;
    return sent;
  }

 private:
  Output& out_;
  RowWalk walk_;
  RowItem item_{};
  bool waiting_ = false;
};

}  // namespace cubesim::memory
