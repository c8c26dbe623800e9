// What passes between the voxelizer's units. Each has the wires of its Verilog ports, which
// fields.cpp lists. Lane data is borrowed from the unit that made it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "cube4/host/triangle_setup.hpp"

namespace cubesim::cube4 {

using Place = std::array<std::int32_t, 3>;  ///< x, y and z of a beam's lane 0.

/// An item's rows of lanes.
struct Lanes {
  std::int32_t* first;
  std::ptrdiff_t stride;

  std::int32_t* operator[](int row) const { return first + row * stride; }
};

/// The first and last beam of a triangle's box, with x a multiple of p.
struct ScanBox {
  Place first;
  Place final;
  std::int32_t ends_pass;
};

/// The steps along y and z also go back to the start of the row and of the slice.
struct PlaneSteps {
  PlaneValues start;
  PlaneValues step_lane;
  std::array<PlaneValues, 3> step;
  std::array<std::int32_t, 3> length;
  std::array<std::int32_t, 2> columns;  ///< The box's first and last x.
};

struct Step {
  Place at;
  std::int32_t move;
  std::int32_t ends_box;
  std::int32_t ends_pass;
};

struct Distances {
  static constexpr int kInBox = kPlanes;  ///< The rows before it are the planes'.
  static constexpr int kRows = kPlanes + 1;
  Place at;
  std::int32_t ends_pass;
  std::array<std::int32_t, 3> length;
  Lanes lanes;
};

/// The squares of the three lengths add up to the squared distance from the triangle.
struct Nearest {
  enum Row : std::uint8_t { kRegion, kNormal, kAcross, kAlong, kRows };
  Place at;
  std::int32_t ends_pass;
  Lanes lanes;
};

struct Densities {
  enum Row : std::uint8_t { kRegion, kDensity, kRows };
  Place at;
  std::int32_t ends_pass;
  Lanes lanes;
};

/// One row: the new densities. A lane that is 0 takes no part.
struct Request {
  static constexpr int kRows = 1;
  std::int32_t access;
  Place at;
  Lanes lanes;
};

/// One row: what the memory holds.
struct Answer {
  static constexpr int kRows = 1;
  Lanes lanes;
};

}  // namespace cubesim::cube4
