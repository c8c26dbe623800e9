// A box of voxels as partial beams, in raster order.
#pragma once

#include <glm/common.hpp>

#include <algorithm>
#include <vector>

#include "base/span.hpp"
#include "memory/banked_memory.hpp"

namespace cubesim::memory {

/// A partial beam on its way through the controller.
struct RowItem {
  Row row;
  bool last;               ///< Of its box.
  bool ends_beam = false;  ///< Of voxels, or of mini-blocks.
  /// What a memory outside the model has answered. Null for the voxels of the pass's own volume.
  const std::uint16_t* voxels = nullptr;
};

class RowWalk {
 public:
  /// One that is done.
  RowWalk() = default;
  /// From `low` up to but not at `high`. Beams run along axes.x, slices lie across axes.z, and
  /// with `backwards` the last slice comes first. A partial beam ends at a multiple of `lanes`.
  RowWalk(Address low, Address high, int lanes, Address axes = {0, 1, 2}, bool backwards = false)
      : low_(low), high_(high), axes_(axes), lanes_(lanes), step_(backwards ? -1 : 1) {
    restart();
  }

  /// The same, with partial beams counted from the box's own side.
  [[nodiscard]] RowWalk from_own_side() const {
    RowWalk walk = *this;
    walk.from_own_side_ = true;
    walk.restart();
    return walk;
  }

  /// The same walk over cubes of voxels with this edge. Each partial beam of cubes takes a request
  /// for each of a cube's voxels, in the order in which they lie in the memory.
  [[nodiscard]] RowWalk in_cubes(int grain) const {
    RowWalk walk = *this;
    walk.grain_ = grain;
    walk.restart();
    return walk;
  }

  [[nodiscard]] bool done() const { return slices_left_ == 0 && given_ == corners_.size(); }

  RowItem next() {
    if (grain_ == 1) return next_cubes();
    if (given_ == corners_.size()) list_corners(next_cubes());
    return corners_[given_++];
  }

 private:
  void restart() {
    first_ = low_ / grain_;
    end_ = (high_ + grain_ - 1) / grain_;
    at_ = first_;
    slices_left_ = end_[axes_.z] - first_[axes_.z];
    if (step_ < 0) at_[axes_.z] = end_[axes_.z] - 1;
    edge_ = first_edge_ = round_down(first_[axes_.x], from_own_side_ ? 1 : lanes_) + lanes_;
  }

  RowItem next_cubes() {
    const int end = std::min(edge_, end_[axes_.x]);
    const Row row{at_, axes_.x, end - at_[axes_.x]};
    const bool ends_beam = end == end_[axes_.x];
    at_[axes_.x] = end;
    edge_ += lanes_;
    if (ends_beam) {
      at_[axes_.x] = first_[axes_.x];
      edge_ = first_edge_;
      if (++at_[axes_.y] == end_[axes_.y]) {
        at_[axes_.y] = first_[axes_.y];
        at_[axes_.z] += step_;
        --slices_left_;
      }
    }
    return {row, slices_left_ == 0, ends_beam};
  }

  /// Leaves out what is outside the box.
  void list_corners(const RowItem& cubes) {
    corners_.clear();
    given_ = 0;
    const Address origin = cubes.row.start * grain_;
    const int end = std::min(origin[axes_.x] + cubes.row.count * grain_, high_[axes_.x]);
    const Address limit = glm::min(origin + grain_, high_);
    for (int z = origin.z; z < limit.z; ++z) {
      for (int y = origin.y; y < limit.y; ++y) {
        for (int x = origin.x; x < limit.x; ++x) {
          Address start(x, y, z);
          if (start[axes_.x] < low_[axes_.x]) start[axes_.x] += grain_;
          if (start[axes_.x] >= end || glm::min(start, low_) != low_) continue;
          corners_.push_back(
              {{start, axes_.x, divide_up(end - start[axes_.x], grain_), grain_}, false});
        }
      }
    }
    corners_.back().last = cubes.last;
    corners_.back().ends_beam = cubes.ends_beam;
  }

  Address low_{};
  Address high_{};
  Address axes_{};
  int lanes_ = 1;
  int step_ = 1;
  int grain_ = 1;
  bool from_own_side_ = false;

  // In cubes.
  Address first_{};
  Address end_{};
  Address at_{};
  int first_edge_ = 0;
  int edge_ = 0;
  int slices_left_ = 0;

  std::vector<RowItem> corners_;  ///< The requests for the latest partial beam of cubes.
  std::size_t given_ = 0;
};

/// Offers a walk's partial beams on a unit's output, each until it is taken.
template <class Output>
class RowSender {
 public:
  explicit RowSender(Output& out) : out_(out) {}

  void start(const RowWalk& walk) { walk_ = walk; }
  void stop() {
    walk_ = {};
    waiting_ = false;
  }
  [[nodiscard]] bool has_more() const { return waiting_ || !walk_.done(); }

  /// Call once a cycle. Returns whether a partial beam went.
  bool send(bool allowed = true) {
    if (allowed && !waiting_ && !walk_.done()) {
      item_ = walk_.next();
      waiting_ = true;
    }
    const bool sent =
        out_.offer(waiting_ ? &item_ : nullptr) && waiting_ && !out_.owner().settling();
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
