// What passes from unit to unit. Lane data is borrowed from the unit that made it. The
// datapath's functions fill in items where they will stay: copying one that was only just written
// stalls the host's processor for longer than a simulated cycle otherwise takes.
//
// A partial ray's lanes are listed front first. In the hardware they arrive rotated, since slice
// k of ray r sits in module (r + k) mod p; the buffers' output undoes that.
#pragma once

#include <array>
#include <cstdint>

#include "base/span.hpp"
#include "cube/base_plane.hpp"
#include "scene/volume.hpp"

namespace cubesim::cube3 {

/// Up to p voxels of one beam of a projection ray plane.
struct BeamRequest {
  int plane;
  int slice;
  int row;  ///< Along v.
  Span columns;
  bool ends_plane;
};

struct Beam {
  BeamRequest request;
  const Voxel* voxels;
};

/// A beam after the shear or the de-fanning: a voxel for each of some discrete rays.
struct AlignedBeam {
  int slice;
  Span rays;
  const Voxel* voxels;
  bool ends_plane;
};

/// Up to p samples of one ray. Lane 0 holds the first of `slices`.
struct PartialRay {
  int ray;
  int scanline;
  Span slices;

  /// The lanes that hold some of the ray's slices.
  [[nodiscard]] Span lanes(Span of_slices) const {
    return intersect(of_slices, slices).shifted(-slices.begin);
  }
};

// In the next three, lanes outside `live` are 0, whatever the memory behind them holds.

/// The eight voxels around each sample, and the weights between them.
struct Neighbourhood {
  PartialRay at;
  Span live;
  /// The four discrete rays, left to right and then top to bottom, in the slice before the sample.
  std::array<const Voxel*, 4> front;
  std::array<const Voxel*, 4> back;  ///< And in the slice behind it.
  const std::uint16_t* weight_x;
  const std::uint16_t* weight_y;
  std::uint16_t weight_z;
};

struct Samples {
  PartialRay at;
  Span live;
  const std::uint16_t* density;
};

using cube::Rgba;

struct Leaves {
  PartialRay at;
  Span live;
  std::array<const std::uint16_t*, 4> rgba;
};

struct Pixel {
  int ray;
  int scanline;
  Rgba rgba;
};

}  // namespace cubesim::cube3
