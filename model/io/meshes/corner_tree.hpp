// A k-d tree of a polygon's corners, from which they can be removed.
#pragma once

#include <glm/common.hpp>
#include <glm/vec2.hpp>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace cubesim::io {

/// The node of a range of `order_` is at its middle, and holds the corner that is there.
class CornerTree {
 public:
  explicit CornerTree(std::span<const glm::dvec2> points)
      : points_(points), order_(points.size()), place_(points.size()), nodes_(points.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    build(0, order_.size());
  }

  void remove(std::uint32_t corner) {
    nodes_[place_[corner]].removed = true;
    refit(0, order_.size(), place_[corner]);
  }

  /// Whether `test(corner)` holds for any corner. Skips each box for which `reaches(low, high)`
  /// is false.
  template <class Reaches, class Test>
  [[nodiscard]] bool any(const Reaches& reaches, const Test& test) const {
    return search(0, order_.size(), reaches, test);
  }

 private:
  static constexpr double kFar = 1e300;

  /// With the box around the corners that are left in its range.
  struct Node {
    glm::dvec2 low{kFar};
    glm::dvec2 high{-kFar};
    bool removed = false;
  };

  void build(std::size_t begin, std::size_t end) {
    if (begin == end) return;
    const std::size_t middle = (begin + end) / 2;
    Node& node = nodes_[middle];
    for (std::size_t at = begin; at < end; ++at) {
      node.low = glm::min(node.low, points_[order_[at]]);
      node.high = glm::max(node.high, points_[order_[at]]);
    }
    const int axis = node.high.x - node.low.x >= node.high.y - node.low.y ? 0 : 1;
    std::nth_element(
        order_.data() + begin, order_.data() + middle, order_.data() + end,
        [&](std::uint32_t a, std::uint32_t b) { return points_[a][axis] < points_[b][axis]; });
    place_[order_[middle]] = static_cast<std::uint32_t>(middle);
    build(begin, middle);
    build(middle + 1, end);
  }

  /// Shrinks the boxes on the way to a place. Returns the range's own.
  Node refit(std::size_t begin, std::size_t end, std::size_t place) {
    if (begin == end) return {};
    const std::size_t middle = (begin + end) / 2;
    Node& node = nodes_[middle];
    if (place < begin || place >= end) return node;
    const Node left = refit(begin, middle, place);
    const Node right = refit(middle + 1, end, place);
    node.low = glm::min(left.low, right.low);
    node.high = glm::max(left.high, right.high);
    if (!node.removed) {
      node.low = glm::min(node.low, points_[order_[middle]]);
      node.high = glm::max(node.high, points_[order_[middle]]);
    }
    return node;
  }

  template <class Reaches, class Test>
  [[nodiscard]] bool search(std::size_t begin, std::size_t end, const Reaches& reaches,
                            const Test& test) const {
    if (begin == end) return false;
    const std::size_t middle = (begin + end) / 2;
    const Node& node = nodes_[middle];
    if (node.low.x > node.high.x || !reaches(node.low, node.high)) return false;
    return (!node.removed && test(order_[middle])) || search(begin, middle, reaches, test) ||
           search(middle + 1, end, reaches, test);
  }

  std::span<const glm::dvec2> points_;
  std::vector<std::uint32_t> order_;
  std::vector<std::uint32_t> place_;  ///< Of each corner in `order_`.
  std::vector<Node> nodes_;
};

}  // namespace cubesim::io
