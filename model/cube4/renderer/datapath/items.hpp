// What passes between the renderer's units. Lane data is borrowed from the unit that made it, and
// lanes outside a live span are empty, whatever the memory behind them holds.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "cube4/renderer/pass.hpp"

namespace cubesim::cube4::renderer {

/// Up to p samples of one row of a slice.
struct Beam {
  int slice;
  int row;
  Span columns;
};

/// The voxels around a beam's samples.
struct Window {
  Beam at;
  Span live;
  /// For each layer: the voxel before lane 0's sample, in the slice behind, its own, and ahead.
  std::array<std::array<const Voxel*, 3>, kMaxLayers> voxels;
  std::ptrdiff_t stride;
};

/// Four rows of lanes for each layer.
struct LayerRows {
  static constexpr int kRowsALayer = 4;
  static constexpr int kRows = kRowsALayer * kMaxLayers;

  [[nodiscard]] std::uint16_t* row(int layer, int number) const {
    return first + (layer * kRowsALayer + number) * stride;
  }

  Beam at;
  std::array<Span, kMaxLayers> live;
  std::uint16_t* first;
  std::ptrdiff_t stride;
};

/// A stage's whole work where there are no voxels. There is always a result.
inline bool pass_on(const Beam& at, LayerRows& result) {
  result.at = at;
  result.live = {};
  return true;
}

/// The density, and half the gradient along u, v and k.
struct Samples : LayerRows {};
/// The channels of a cube::Rgba.
struct Colours : LayerRows {};

}  // namespace cubesim::cube4::renderer
